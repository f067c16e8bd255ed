package org.blocktrack.internal.loss;

/** (z − v)² / 2. */
public final class Squared extends ScalarLoss {
  public Squared() {
    super("squared", Labels.NUMBERS, 1);
  }

  @Override
  double at(double margin, double label) {
    return (margin - label) * (margin - label) / 2;
  }

  @Override
  double slope(double margin, double label) {
    return margin - label;
  }

  @Override
  double curvatureShare(double margin, double label, double reach) {
    return 1;
  }

  @Override
  public boolean isQuadratic() {
    return true;
  }

  @Override
  double second(double margin, double label, double slope, double expected) {
    return 1;
  }
}
