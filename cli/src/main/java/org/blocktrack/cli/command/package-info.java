/** The fit and compare commands. */
@NullMarked
package org.blocktrack.cli.command;

import org.jspecify.annotations.NullMarked;
