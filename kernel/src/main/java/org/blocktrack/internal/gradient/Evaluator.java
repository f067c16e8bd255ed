package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;

/** The exact objective, in double, for metrics. */
@FunctionalInterface
public interface Evaluator {
  /**
   * Adds the gradient of this process's agents at x to a zeroed segment, and returns their value.
   */
  Value evaluate(MemorySegment x, MemorySegment gradient);

  /** Shares of the objective and of the accuracy; NaN where there is none. */
  record Value(double objective, double accuracy) {}
}
