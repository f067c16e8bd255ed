package org.blocktrack.bench.report;

import java.util.Arrays;
import org.blocktrack.cli.report.Interval;

/**
 * A geometric mean with its 95% Student interval. The ends are NaN if there was one sample.
 *
 * <p>Logarithms suit times, whose noise is a factor, and make the ratio of two means the mean of
 * the ratios.
 */
public record Estimate(double value, double low, double high) {
  public static Estimate of(double[] samples) {
    Interval logs =
        Interval.of(Interval.USUAL_LEVEL, Arrays.stream(samples).map(Math::log).toArray());
    double value = Math.exp(logs.mean());
    return samples.length == 1
        ? new Estimate(value, Double.NaN, Double.NaN)
        : new Estimate(value, Math.exp(logs.low()), Math.exp(logs.high()));
  }

  /** Round by round, so that what slowed both in a round cancels. */
  public static Estimate ratio(double[] above, double[] below) {
    double[] ratios = new double[above.length];
    Arrays.setAll(ratios, round -> above[round] / below[round]);
    return of(ratios);
  }

  /** The larger side of the interval, as a share of the value. */
  public double error() {
    return high / value - 1;
  }
}
