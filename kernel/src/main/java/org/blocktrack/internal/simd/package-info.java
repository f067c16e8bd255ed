/** Vector kernels. They know nothing of the algorithm. */
@NullMarked
package org.blocktrack.internal.simd;

import org.jspecify.annotations.NullMarked;
