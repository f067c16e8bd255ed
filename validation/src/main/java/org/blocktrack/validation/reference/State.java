package org.blocktrack.validation.reference;

/** The points X and the trackers Y, one row an agent. */
public record State(double[][] x, double[][] y) {
  public double largestEntry() {
    return Math.max(Matrices.largestEntry(x), Matrices.largestEntry(y));
  }

  /** The largest difference in any entry of X or Y. */
  public double differenceFrom(State other) {
    return Math.max(Matrices.largestDifference(x, other.x), Matrices.largestDifference(y, other.y));
  }
}
