package org.blocktrack.validation.reference;

import java.util.Arrays;
import java.util.stream.IntStream;

/** f_i(x) = ½xᵀQ_i x − c_iᵀx + (μ/2m)|x|². */
public record QuadraticProblem(double[][][] q, double[][] c, double mu) {
  /** The squared loss, less its value at 0: Q_i = Σ w uuᵀ/N and c_i = Σ w v u/N. */
  public static QuadraticProblem of(LinearProblem ridge) {
    int n = ridge.width();
    double[][][] q = new double[ridge.agents()][n][n];
    double[][] c = new double[ridge.agents()][n];
    for (int row = 0; row < ridge.labels().length; row++) {
      double[] u = ridge.features()[row];
      int agent = ridge.owners()[row];
      double weight = ridge.weights()[row] / ridge.labels().length;
      for (int j = 0; j < n; j++) {
        Matrices.addTo(q[agent][j], weight * u[j], u);
      }
      Matrices.addTo(c[agent], weight * ridge.labels()[row], u);
    }
    return new QuadraticProblem(q, c, ridge.mu());
  }

  /** ∇f_i(x). */
  public double[] gradient(int agent, double[] x) {
    double[] gradient = new double[x.length];
    Arrays.setAll(gradient, j -> Matrices.dot(q[agent][j], x) - c[agent][j] + mu / q.length * x[j]);
    return gradient;
  }

  /** f(x), the sum of all f_i. */
  public double value(double[] x) {
    return IntStream.range(0, q.length)
        .mapToDouble(i -> Matrices.dot(Matrices.minus(gradient(i, x), c[i]), x) / 2)
        .sum();
  }
}
