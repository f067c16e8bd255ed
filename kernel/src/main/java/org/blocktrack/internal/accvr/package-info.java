/** The method acc-vr, with its estimator and its planner. Only its definition is known outside. */
@NullMarked
package org.blocktrack.internal.accvr;

import org.jspecify.annotations.NullMarked;
