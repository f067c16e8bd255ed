package org.blocktrack.validation.reference;

import java.util.Arrays;

/**
 * How much each row counts.
 *
 * @param given a weight for each row, or none
 * @param balanced whether each is multiplied by N / (classes × the rows of its class)
 */
public record Weighting(double[] given, boolean balanced) {
  public static final Weighting EQUAL = new Weighting(new double[0], false);

  /** N w / Σw for each row. */
  public double[] of(double[] labels) {
    long classes = Arrays.stream(labels).distinct().count();
    double[] weights = new double[labels.length];
    for (int row = 0; row < labels.length; row++) {
      double label = labels[row];
      weights[row] = given.length == 0 ? 1 : given[row];
      if (balanced) {
        weights[row] *=
            (double) labels.length
                / (classes * Arrays.stream(labels).filter(other -> other == label).count());
      }
    }
    double mean = Arrays.stream(weights).average().orElseThrow();
    return Arrays.stream(weights).map(weight -> weight / mean).toArray();
  }
}
