/** Gradient estimates and the random draws behind them. */
@NullMarked
package org.blocktrack.internal.gradient;

import org.jspecify.annotations.NullMarked;
