package org.blocktrack.internal.loss;

/** A loss of one margin that is written for one row at a time. */
abstract class ScalarLoss extends Loss {
  /**
   * If the slope has no bound, a row that is flat now could blow a whole epoch up once it is not.
   */
  static final double LEAST_SHARE = 0.1;

  ScalarLoss(String id, Labels labels, double curvature) {
    super(id, labels, curvature);
  }

  abstract double at(double margin, double label);

  abstract double slope(double margin, double label);

  /** As {@link #curvatures} says. */
  abstract double second(double margin, double label, double slope, double expected);

  /** As {@link #curvatureShares} says, for a margin that may move so far either way. */
  abstract double curvatureShare(double margin, double label, double reach);

  @Override
  public final double value(double[] margins, double label) {
    return at(margins[0], label);
  }

  @Override
  public final double[] slopes(double[] margins, double label) {
    return new double[] {slope(margins[0], label)};
  }

  @Override
  public final double atZero(double label) {
    return at(0, label);
  }

  @Override
  public boolean slopes(double[] margins, double[] labels, int count, double scale, double weight) {
    boolean finite = true;
    for (int r = 0; r < count; r++) {
      finite &= Double.isFinite(margins[r]);
      margins[r] = weight * slope(margins[r] * scale, labels[r]);
    }
    return finite;
  }

  @Override
  public void values(double[] margins, double[] labels, int count, double scale, double[] out) {
    for (int r = 0; r < count; r++) {
      out[r] = at(margins[r] * scale, labels[r]);
    }
  }

  @Override
  public final void curvatureShares(
      double[] margins, double[] moves, double[] labels, int count, double scale, double[] out) {
    for (int r = 0; r < count; r++) {
      out[r] = curvatureShare(margins[r] * scale, labels[r], Math.abs(moves[r]));
    }
  }

  @Override
  public final void curvatures(
      double[] margins,
      double[] labels,
      double[] slopes,
      double[] expected,
      int count,
      double[] out) {
    for (int r = 0; r < count; r++) {
      out[r] = second(margins[r], labels[r], slopes[r], expected[r]);
    }
  }
}
