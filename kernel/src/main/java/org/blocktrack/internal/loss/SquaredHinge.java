package org.blocktrack.internal.loss;

/** max(0, 1 − vz)². */
public final class SquaredHinge extends ScalarLoss {
  public SquaredHinge() {
    super("squared-hinge", Labels.SIGNS, 2);
  }

  @Override
  double at(double margin, double label) {
    double shortfall = Math.max(0, 1 - label * margin);
    return shortfall * shortfall;
  }

  @Override
  double slope(double margin, double label) {
    return -2 * label * Math.max(0, 1 - label * margin);
  }

  /** A row just past the hinge may well come back, so its share fades. */
  @Override
  double curvatureShare(double margin, double label, double reach) {
    double clearance = 1 + 4 * Math.max(0, label * margin - reach - 1);
    return Math.max(LEAST_SHARE, 1 / (clearance * clearance));
  }

  /** Not quite 0 past the hinge, or a column whose rows are all there would seem to be empty. */
  @Override
  double second(double margin, double label, double slope, double expected) {
    return slope == 0 ? 1e-9 : 2;
  }
}
