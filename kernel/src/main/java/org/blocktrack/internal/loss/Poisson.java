package org.blocktrack.internal.loss;

import java.util.Optional;
import java.util.OptionalDouble;
import org.blocktrack.internal.memory.Labels;
import org.blocktrack.internal.simd.Kernels;

/** exp(z) − vz, for counts v. Its curvature has no bound. */
public final class Poisson extends ScalarLoss {
  /** Of two sums that differ by more, rounding has taken the smaller. */
  private static final double TRUSTED_RATIO = 1e6;

  public Poisson() {
    super("poisson", Labels.NUMBERS, Double.POSITIVE_INFINITY);
  }

  @Override
  public boolean takes(double label) {
    return label >= 0 && super.takes(label);
  }

  @Override
  public Optional<String> limitOnNumbers() {
    return Optional.of("Give labels of at least 0 for the poisson loss");
  }

  @Override
  public boolean mayBeNegative() {
    return true;
  }

  @Override
  public double least(double label) {
    return label == 0 ? 0 : label * (1 - StrictMath.log(label));
  }

  @Override
  public double mean(double margin) {
    return StrictMath.exp(margin);
  }

  @Override
  public OptionalDouble bestShift(double slope, double curvature) {
    // The labels' sum over that of the means.
    double ratio = 1 - slope / curvature;
    return ratio > 1 / TRUSTED_RATIO && ratio < TRUSTED_RATIO
        ? OptionalDouble.of(StrictMath.log(ratio))
        : OptionalDouble.empty();
  }

  @Override
  public boolean isLikelihood() {
    return true;
  }

  @Override
  public boolean canRecede() {
    return true;
  }

  @Override
  public double recession(double[] moves, int row, int count, double label) {
    return label == 0 ? Math.max(0, moves[row]) : Math.abs(moves[row]);
  }

  @Override
  double at(double margin, double label) {
    return mean(margin) - label * margin;
  }

  @Override
  double slope(double margin, double label) {
    return mean(margin) - label;
  }

  @Override
  double second(double margin, double label, double slope, double expected) {
    return slope + label;
  }

  @Override
  double curvatureShare(double margin, double label, double reach) {
    return 1;
  }

  @Override
  public boolean slopes(double[] margins, double[] labels, int count, double scale, double weight) {
    boolean finite = true;
    for (int r = 0; r < count; r++) {
      finite &= Double.isFinite(margins[r]);
    }
    Kernels.exponentials(margins, count, scale);
    for (int r = 0; r < count; r++) {
      margins[r] = weight * (margins[r] - labels[r]);
    }
    return finite;
  }

  @Override
  public void values(double[] margins, double[] labels, int count, double scale, double[] out) {
    System.arraycopy(margins, 0, out, 0, count);
    Kernels.exponentials(out, count, scale);
    for (int r = 0; r < count; r++) {
      out[r] -= labels[r] * (margins[r] * scale);
    }
  }

  @Override
  public void valuesAndSlopes(
      double[] margins, double[] labels, int count, double[] values, double[] slopes) {
    System.arraycopy(margins, 0, slopes, 0, count);
    Kernels.exponentials(slopes, count, 1);
    for (int r = 0; r < count; r++) {
      values[r] = slopes[r] - labels[r] * margins[r];
      slopes[r] -= labels[r];
    }
  }
}
