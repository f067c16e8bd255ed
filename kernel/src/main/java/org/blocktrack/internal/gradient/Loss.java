package org.blocktrack.internal.gradient;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.blocktrack.internal.simd.Kernels;
import org.blocktrack.internal.simd.LogisticKernel;
import org.blocktrack.internal.simd.Platform;
import org.blocktrack.internal.simd.RowKernels;

/**
 * A loss of the margin z = u·x and the label v. Arrays are padded as those of a {@link RowGroup}.
 */
public enum Loss {
  /** ln(1 + exp(−vz)). */
  LOGISTIC(0.25) {
    @Override
    public double atZero(double label) {
      return Math.log(2);
    }

    @Override
    boolean slopes(double[] margins, double[] labels, int count, double scale, double weight) {
      return KERNEL.slopes(margins, labels, count, scale, weight);
    }

    // With s = 1/(1 + exp|z|), ln(1 + exp(−|z|)) is 2 artanh(s/(2 − s)), whose series is short.
    @Override
    void values(double[] margins, double[] labels, int count, double scale, double[] out) {
      for (int r = 0; r < count; r++) {
        out[r] = Math.abs(margins[r] * scale);
      }
      KERNEL.slopes(out, ONES, count, 1, -1);
      for (int r = 0; r < count; r++) {
        double ratio = out[r] / (2 - out[r]);
        out[r] =
            Math.max(-labels[r] * margins[r] * scale, 0)
                + 2 * ratio * artanhOverArgument(ratio * ratio);
      }
    }

    @Override
    void curvatureShares(double[] margins, double[] reach, int count) {
      for (int r = 0; r < count; r++) {
        double nearest = Math.abs(margins[r]) - reach[r];
        reach[r] = (nearest + Math.abs(nearest)) / 2;
      }
      KERNEL.slopes(reach, ONES, count, 1, -1);
      for (int r = 0; r < count; r++) {
        reach[r] = 4 * reach[r] * (1 - reach[r]);
      }
    }
  },

  /** (z − v)² / 2. */
  SQUARED(1) {
    @Override
    public double atZero(double label) {
      return label * label / 2;
    }

    @Override
    boolean slopes(double[] margins, double[] labels, int count, double scale, double weight) {
      boolean finite = true;
      for (int r = 0; r < count; r++) {
        finite &= Double.isFinite(margins[r]);
        margins[r] = weight * (margins[r] * scale - labels[r]);
      }
      return finite;
    }

    @Override
    void values(double[] margins, double[] labels, int count, double scale, double[] out) {
      for (int r = 0; r < count; r++) {
        out[r] = atZero(margins[r] * scale - labels[r]);
      }
    }

    @Override
    void curvatureShares(double[] margins, double[] reach, int count) {
      Arrays.fill(reach, 0, count, 1);
    }
  };

  private static final LogisticKernel KERNEL = Kernels.logistic();
  private static final double[] ONES =
      DoubleStream.generate(() -> 1).limit(RowKernels.MOST_ROWS).toArray();

  /** 1/(2k + 1). So many terms are exact to rounding for arguments up to 1/3. */
  private static final double[] ARTANH =
      IntStream.range(0, 18).mapToDouble(k -> 1.0 / (2 * k + 1)).toArray();

  private final double curvature;

  Loss(double curvature) {
    this.curvature = curvature;
  }

  /** A bound on the second derivative. */
  public double curvature() {
    return curvature;
  }

  /** The loss at the margin 0. */
  public abstract double atZero(double label);

  /** Replaces each margin by weight × the slope at scale × margin. False if one is not finite. */
  abstract boolean slopes(
      double[] margins, double[] labels, int count, double scale, double weight);

  /** The loss at scale × each margin. */
  abstract void values(double[] margins, double[] labels, int count, double scale, double[] out);

  /**
   * Replaces each reach by the largest second derivative within that distance of its margin, as a
   * share of {@link #curvature}.
   */
  abstract void curvatureShares(double[] margins, double[] reach, int count);

  /** The even and the odd terms apart, so that the two chains overlap. */
  private static double artanhOverArgument(double square) {
    double even = 0;
    double odd = 0;
    for (int k = ARTANH.length - 2; k >= 0; k -= 2) {
      even = Platform.mulAdd(even, square * square, ARTANH[k]);
      odd = Platform.mulAdd(odd, square * square, ARTANH[k + 1]);
    }
    return even + odd * square;
  }
}
