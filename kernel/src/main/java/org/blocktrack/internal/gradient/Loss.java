package org.blocktrack.internal.gradient;

import org.blocktrack.internal.simd.Kernels;
import org.blocktrack.internal.simd.LogisticKernel;

/** A loss of the margin z = u·x and the label v. */
public enum Loss {
  /** ln(1 + exp(−vz)). */
  LOGISTIC(0.25),
  /** (z − v)² / 2. */
  SQUARED(1);

  private static final LogisticKernel KERNEL = Kernels.logistic();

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
    return Math.max(-label * margin, 0) + StrictMath.log1p(StrictMath.exp(-Math.abs(margin)));
  }

  /** Replaces each margin by weight × the slope at scale × margin. */
  void slopes(double[] margins, double[] labels, int count, double scale, double weight) {
    if (this == LOGISTIC) {
      KERNEL.slopes(margins, labels, count, scale, weight);
      return;
    }
    for (int r = 0; r < count; r++) {
      margins[r] = weight * (margins[r] * scale - labels[r]);
    }
  }
}
