package org.blocktrack.internal.loss;

/** exp(z) − vz, whose curvature has no bound. */
public final class Exponential extends ScalarLoss {
  public Exponential() {
    super("exponential", Labels.NUMBERS, Double.POSITIVE_INFINITY);
  }

  @Override
  public boolean mayBeNegative() {
    return true;
  }

  @Override
  double at(double margin, double label) {
    return StrictMath.exp(margin) - label * margin;
  }

  @Override
  double slope(double margin, double label) {
    return StrictMath.exp(margin) - label;
  }

  @Override
  double curvatureShare(double margin, double label, double reach) {
    return 1;
  }
}
