/** The command line's entry point. */
@NullMarked
package org.blocktrack.validation.cli;

import org.jspecify.annotations.NullMarked;
