package org.blocktrack.internal.loss;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.blocktrack.internal.simd.Kernels;
import org.blocktrack.internal.simd.Platform;
import org.blocktrack.internal.simd.RowKernels;

/** ln(1 + exp(−vz)). */
public final class Logistic extends Loss {
  private static final double[] ONES =
      DoubleStream.generate(() -> 1).limit(RowKernels.MOST_ROWS).toArray();

  /** 1/(2k + 1). So many terms are exact to rounding for arguments up to 1/3. */
  private static final double[] ARTANH =
      IntStream.range(0, 18).mapToDouble(k -> 1.0 / (2 * k + 1)).toArray();

  public Logistic() {
    super("logistic", Labels.SIGNS, 0.25);
  }

  @Override
  public boolean givesProbabilities() {
    return true;
  }

  @Override
  public double atZero(double label) {
    return Math.log(2);
  }

  @Override
  public boolean slopes(double[] margins, double[] labels, int count, double scale, double weight) {
    return Kernels.slopes(margins, labels, count, scale, weight);
  }

  // With s = 1/(1 + exp|z|), ln(1 + exp(−|z|)) is 2 artanh(s/(2 − s)), whose series is short.
  @Override
  public void values(double[] margins, double[] labels, int count, double scale, double[] out) {
    for (int r = 0; r < count; r++) {
      out[r] = Math.abs(margins[r] * scale);
    }
    Kernels.slopes(out, ONES, count, 1, -1);
    for (int r = 0; r < count; r++) {
      double ratio = out[r] / (2 - out[r]);
      out[r] =
          Math.max(-labels[r] * margins[r] * scale, 0)
              + 2 * ratio * artanhOverArgument(ratio * ratio);
    }
  }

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

  @Override
  public void curvatureShares(
      double[] margins, double[] moves, double[] labels, int count, double scale, double[] out) {
    for (int r = 0; r < count; r++) {
      double nearest = Math.abs(margins[r] * scale) - Math.abs(moves[r]);
      out[r] = (nearest + Math.abs(nearest)) / 2;
    }
    Kernels.slopes(out, ONES, count, 1, -1);
    for (int r = 0; r < count; r++) {
      out[r] = 4 * out[r] * (1 - out[r]);
    }
  }

  @Override
  public void curvatures(
      double[] margins,
      double[] labels,
      double[] slopes,
      double[] expected,
      int count,
      double[] out) {
    for (int r = 0; r < count; r++) {
      out[r] = Math.abs(slopes[r]) * (1 - Math.abs(slopes[r]));
    }
  }
}
