package org.blocktrack.internal.graph;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.apache.commons.rng.core.source64.SplitMix64;

/** The extreme eigenvalues of a symmetric operator of norm at most 1, on vectors of sum zero. */
record Lanczos(double lowest, double highest) {
  private static final int MOST_STEPS = 5000;

  static Lanczos of(int size, UnaryOperator<double[]> operator) {
    // Lost orthogonality only repeats eigenvalues, so the extremes need no reorthogonalisation.
    int most = Math.min(2 * size, MOST_STEPS);
    double[] diagonal = new double[most];
    double[] below = new double[most + 1];
    double[] previous = new double[size];
    double[] current = start(size);
    int steps = 0;
    do {
      double[] image = sum(1, operator.apply(current), -below[steps], previous);
      diagonal[steps] = dot(image, current);
      previous = current;
      current = sum(1, image, -diagonal[steps], current);
      below[++steps] = centreAndNormalise(current);
    } while (steps < most && below[steps] > 1e-10);
    return new Lanczos(
        eigenvalue(diagonal, below, steps, 0), eigenvalue(diagonal, below, steps, steps - 1));
  }

  /** Bisects on the count of negative pivots, which is the count of lower eigenvalues. */
  private static double eigenvalue(double[] diagonal, double[] below, int size, int index) {
    double low = -2;
    double high = 2;
    for (int halving = 0; halving < 60; halving++) {
      double middle = (low + high) / 2;
      int lower = 0;
      double pivot = 1;
      for (int i = 0; i < size; i++) {
        pivot = diagonal[i] - middle - below[i] * below[i] / (pivot == 0 ? 1e-300 : pivot);
        lower += pivot < 0 ? 1 : 0;
      }
      if (lower > index) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return low;
  }

  static double[] start(int size) {
    double[] vector = new SplitMix64(1).doubles(size).toArray();
    centreAndNormalise(vector);
    return vector;
  }

  /** Returns the norm that the centred vector had. */
  static double centreAndNormalise(double[] vector) {
    double mean = Arrays.stream(vector).sum() / vector.length;
    Arrays.setAll(vector, i -> vector[i] - mean);
    double norm = Math.sqrt(dot(vector, vector));
    Arrays.setAll(vector, i -> vector[i] / norm);
    return norm;
  }

  static double dot(double[] p, double[] q) {
    double sum = 0;
    for (int i = 0; i < p.length; i++) {
      sum += p[i] * q[i];
    }
    return sum;
  }

  static double[] sum(double a, double[] p, double b, double[] q) {
    double[] sum = new double[p.length];
    Arrays.setAll(sum, i -> a * p[i] + b * q[i]);
    return sum;
  }
}
