/** Newton's method on sums over a spanning tree, with its bounds and standard errors. */
@NullMarked
package org.blocktrack.internal.newton;

import org.jspecify.annotations.NullMarked;
