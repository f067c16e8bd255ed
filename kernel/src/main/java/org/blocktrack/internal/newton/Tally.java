package org.blocktrack.internal.newton;

/**
 * Where each number that a pass over the rows adds up lies, ahead of any vector in the same sum.
 */
final class Tally {
  static final int LOSS = 0;

  /** The size of the terms that make the loss, from which its rounding follows. */
  static final int LOSS_SIZE = 1;

  static final int RIGHT = 2;
  static final int CURVATURE = 3;
  static final int SQUARED_MARGINS = 4;

  /** Along a direction: the slope, the size of its terms, and the rows whose margin moves far. */
  static final int SLOPE = 2;

  static final int SLOPE_SIZE = 3;
  static final int FAR_MOVES = 4;

  /** How fast the loss would rise far out along it, and how fast the margins move. */
  static final int RECESSION = 5;

  static final int MOVES = 6;
  static final int COUNT = 7;

  private Tally() {}
}
