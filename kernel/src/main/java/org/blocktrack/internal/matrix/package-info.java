/** Symmetric matrices: their sums from rows, their factors, and their checks. */
@NullMarked
package org.blocktrack.internal.matrix;

import org.jspecify.annotations.NullMarked;
