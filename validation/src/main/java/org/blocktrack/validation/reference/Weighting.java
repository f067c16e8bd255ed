package org.blocktrack.validation.reference;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How much each row counts.
 *
 * @param given a weight for each row, or none
 * @param balanced whether each is divided by the total weight of its class
 */
public record Weighting(double[] given, boolean balanced) {
  public static final Weighting EQUAL = new Weighting(new double[0], false);

  /** N w / Σw for each row. */
  public double[] of(double[] labels) {
    double[] weights = new double[labels.length];
    for (int row = 0; row < labels.length; row++) {
      weights[row] = givenAt(row);
      if (balanced && weights[row] > 0) {
        double label = labels[row];
        weights[row] /=
            IntStream.range(0, labels.length)
                .filter(other -> labels[other] == label)
                .mapToDouble(this::givenAt)
                .sum();
      }
    }
    double mean = Arrays.stream(weights).average().orElseThrow();
    return Arrays.stream(weights).map(weight -> weight / mean).toArray();
  }

  private double givenAt(int row) {
    return given.length == 0 ? 1 : given[row];
  }
}
