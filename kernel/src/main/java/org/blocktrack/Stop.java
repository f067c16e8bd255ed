package org.blocktrack;

/** Why a run ended. */
public enum Stop {
  /** All the iterations asked for were made, and no tolerance was met. */
  BUDGET,
  /** {@link Metrics#gapBound} is within the tolerance. */
  CONVERGED,
  /** The iterates ran away or overflowed, or a gradient was not finite. The message says which. */
  DIVERGED,
  /** {@link Solver#cancel} was called, or the thread was interrupted. The run can be continued. */
  CANCELLED,
  /** Rounding in this {@link Precision} keeps {@link Metrics#gapBound} above the tolerance. */
  STALLED,
  /**
   * With no penalty the objective falls for ever, as for separable classes. See {@link
   * Solver#undetermined}.
   */
  NO_OPTIMUM,
  /** The time that {@link Solver#timeLimit} allows is up. The run can be continued. */
  TIME_LIMIT
}
