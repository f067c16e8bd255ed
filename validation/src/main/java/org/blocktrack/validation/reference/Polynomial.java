package org.blocktrack.validation.reference;

import java.util.stream.IntStream;

/** T_K of W, shifted so that [lowest, highest] maps to [−1, 1], and divided by its value at 1. */
public record Polynomial(int rounds, double lowest, double highest) {
  /** W itself. */
  public static final Polynomial NONE = new Polynomial(1, 0, 0);

  /** The recurrence is multiplied through by the interval's half-width, which may be 0. */
  double[][] of(double[][] w) {
    double[][] identity =
        Matrices.rows(
            w.length, i -> IntStream.range(0, w.length).mapToDouble(j -> i == j ? 1 : 0).toArray());
    double[][] unscaled = chebyshev(Matrices.plus(w, -centre(), identity), identity);
    return Matrices.map(unscaled, entry -> entry / at(1));
  }

  /** The largest size of the polynomial on its interval. */
  double contraction() {
    return at(highest) / at(1);
  }

  private double at(double value) {
    return chebyshev(new double[][] {{value - centre()}}, new double[][] {{1}})[0][0];
  }

  private double centre() {
    return (lowest + highest) / 2;
  }

  private double[][] chebyshev(double[][] centred, double[][] identity) {
    double halfWidth = (highest - lowest) / 2;
    double[][] before = identity;
    double[][] now = centred;
    for (int degree = 1; degree < rounds; degree++) {
      double[][] twice = Matrices.times(2, Matrices.times(centred, now));
      double[][] next = Matrices.plus(twice, -halfWidth * halfWidth, before);
      before = now;
      now = next;
    }
    return now;
  }
}
