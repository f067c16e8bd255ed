/** Checks the kernel and the paper. Not a Java API: use the command line. */
@NullMarked
package org.blocktrack.validation;

import org.jspecify.annotations.NullMarked;
