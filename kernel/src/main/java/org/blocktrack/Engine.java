package org.blocktrack;

/** How X and Y are kept. Both engines give the same iterates, to rounding. */
public enum Engine {
  /** Whichever a cost model expects to be faster. The choice depends on the problem alone. */
  AUTO,
  /** Mixes all n coordinates in every iteration. */
  EAGER,
  /**
   * Touches only the blocks drawn and the coordinates read, so an iteration's cost does not grow
   * with n. For DRBSGT, with or without memory, and DSGT, on fixed symmetric weights, with at most
   * 512 agents in one process.
   */
  DEFERRED
}
