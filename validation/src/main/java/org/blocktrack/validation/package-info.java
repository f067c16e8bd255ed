/** Puts the kernel to work and checks it. Not a Java API: use the command line. */
@NullMarked
package org.blocktrack.validation;

import org.jspecify.annotations.NullMarked;
