package org.blocktrack.spark;

/**
 * What the first task sends to the driver.
 *
 * @param coefficients on the features as they were given, one output after another
 * @param intercepts one for each output, which is a class if there are several
 * @param classes 0 for a regression
 * @param warning why the run ended short of the tolerance, or nothing
 */
record Solution(
    double[] coefficients,
    double[] intercepts,
    int classes,
    boolean multinomial,
    double objective,
    double gapBound,
    String warning) {
  /** As plain values, since Spark's Kryo cannot carry a record. */
  Object[] parts() {
    return new Object[] {
      coefficients, intercepts, classes, multinomial, objective, gapBound, warning
    };
  }

  static Solution of(Object[] parts) {
    return new Solution(
        (double[]) parts[0],
        (double[]) parts[1],
        (Integer) parts[2],
        (Boolean) parts[3],
        (Double) parts[4],
        (Double) parts[5],
        (String) parts[6]);
  }
}
