package org.blocktrack.cli.report;

import java.util.Arrays;
import org.apache.commons.statistics.distribution.TDistribution;

/** A mean with its Student interval. If a value was not finite, all three are infinite. */
public record Interval(double mean, double low, double high) {
  public static final Interval DIVERGED = exactly(Double.POSITIVE_INFINITY);

  public static final double USUAL_LEVEL = 0.95;

  /**
   * One value, or several equal ones, give an interval of no width.
   *
   * @param level the chance that the interval holds the true mean
   */
  public static Interval of(double level, double[] values) {
    double mean = Arrays.stream(values).average().orElseThrow();
    double squares = Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum();
    if (!Double.isFinite(squares)) {
      return DIVERGED;
    }
    // The mean of equal values may round away from them.
    if (Arrays.stream(values).allMatch(value -> value == values[0])) {
      return exactly(values[0]);
    }
    int freedom = values.length - 1;
    double half =
        TDistribution.of(freedom).inverseCumulativeProbability((1 + level) / 2)
            * Math.sqrt(squares / freedom / values.length);
    return new Interval(mean, mean - half, mean + half);
  }

  private static Interval exactly(double value) {
    return new Interval(value, value, value);
  }

  public double halfWidth() {
    return high - mean;
  }

  public boolean below(Interval other) {
    return high < other.low;
  }

  /**
   * The interval for the mean's logarithm, by the delta method. It stays above 0, as a log axis
   * needs, and a narrow one hardly changes.
   */
  Interval onLogScale() {
    if (!(mean > 0 && halfWidth() > 0)) {
      return this;
    }
    double factor = Math.exp(halfWidth() / mean);
    return new Interval(mean, mean / factor, mean * factor);
  }
}
