package org.blocktrack.bench.report;

import java.util.Arrays;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * A geometric mean with its 95% Student interval. The ends are NaN if there was one sample.
 *
 * <p>Logarithms suit times, whose noise is a factor, and make the ratio of two means the mean of
 * the ratios.
 */
public record Estimate(double value, double low, double high) {
  public static Estimate of(double[] samples) {
    double[] logs = Arrays.stream(samples).map(Math::log).toArray();
    double mean = Arrays.stream(logs).average().orElseThrow();
    int freedom = logs.length - 1;
    double squares = Arrays.stream(logs).map(log -> (log - mean) * (log - mean)).sum();
    double margin =
        freedom == 0
            ? Double.NaN
            : TDistribution.of(freedom).inverseCumulativeProbability(0.975)
                * Math.sqrt(squares / freedom / logs.length);
    return new Estimate(Math.exp(mean), Math.exp(mean - margin), Math.exp(mean + margin));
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
