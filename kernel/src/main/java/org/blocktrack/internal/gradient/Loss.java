package org.blocktrack.internal.gradient;

/** A loss of the margin z = u·x and the label v. */
public enum Loss {
  /** ln(1 + exp(−vz)). */
  LOGISTIC(0.25),
  /** (z − v)² / 2. */
  SQUARED(1);

  private final double curvature;

  Loss(double curvature) {
    this.curvature = curvature;
  }

  /** A bound on the second derivative. */
  public double curvature() {
    return curvature;
  }

  public double value(double margin, double label) {
    if (this == SQUARED) {
      return (margin - label) * (margin - label) / 2;
    }
    return Math.max(-label * margin, 0) + StrictMath.log1p(Exponential.ofMinus(Math.abs(margin)));
  }

  double slope(double margin, double label) {
    if (this == SQUARED) {
      return margin - label;
    }
    // 1/(1 + e^t) for either sign of t, from e^−|t| and with no branch to mispredict.
    double small = Exponential.ofMinus(Math.abs(margin));
    double wrongSide = 0.5 - Math.copySign(0.5, label * margin);
    return -label * Math.max(small, wrongSide) / (1 + small);
  }
}
