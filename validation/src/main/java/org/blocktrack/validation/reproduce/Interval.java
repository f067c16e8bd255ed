package org.blocktrack.validation.reproduce;

import java.util.Arrays;
import org.apache.commons.statistics.distribution.TDistribution;

/** A mean with its 90% Student interval. After divergence all three are infinite. */
record Interval(double mean, double low, double high) {
  static final Interval DIVERGED = exactly(Double.POSITIVE_INFINITY);

  static Interval of(double... values) {
    double mean = Arrays.stream(values).average().orElseThrow();
    double squares = Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum();
    if (!Double.isFinite(squares)) {
      return DIVERGED;
    }
    int freedom = values.length - 1;
    if (freedom == 0) {
      return exactly(mean);
    }
    double half =
        TDistribution.of(freedom).inverseCumulativeProbability(0.95)
            * Math.sqrt(squares / freedom / values.length);
    return new Interval(mean, mean - half, mean + half);
  }

  private static Interval exactly(double value) {
    return new Interval(value, value, value);
  }

  boolean below(Interval other) {
    return high < other.low;
  }

  @Override
  public String toString() {
    return low == high
        ? NumberText.of(mean, 5)
        : "[" + NumberText.of(low, 5) + ", " + NumberText.of(high, 5) + "]";
  }
}
