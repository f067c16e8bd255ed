/** Off-heap memory and the layout of matrices and data rows. */
@NullMarked
package org.blocktrack.internal.memory;

import org.jspecify.annotations.NullMarked;
