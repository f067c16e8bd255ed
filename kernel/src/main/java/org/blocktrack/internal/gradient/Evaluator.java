package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import java.util.Optional;

/** The exact objective, in double, for metrics. */
@FunctionalInterface
public interface Evaluator {
  /**
   * Adds the gradient of this process's agents at x to a zeroed segment, and returns their value.
   */
  double evaluate(MemorySegment x, MemorySegment gradient);

  /** Their share of the accuracy at the last point, or NaN if there is none. */
  default double accuracy() {
    return Double.NaN;
  }

  /**
   * With free intercepts, μ bounds the gap only where they are at their best. This replaces the
   * whole gradient at the last point by that at such a point, and returns a bound on how much lower
   * f is there. Collective.
   */
  default double settleIntercepts(MemorySegment x, MemorySegment gradient) {
    return 0;
  }

  /** x with its free intercepts at their best, if it has any. The first call of all. Collective. */
  default Optional<double[]> withBestIntercepts(MemorySegment x, MemorySegment scratch) {
    return Optional.empty();
  }
}
