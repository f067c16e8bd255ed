package org.blocktrack.validation.reference;

/** The agents' gradient estimates. */
@FunctionalInterface
public interface Gradients {
  /** Agent i's estimate for G_k at the point x, on all coordinates. */
  double[] at(int k, int agent, double[] x);

  /** G_k at X. */
  default double[][] at(int k, double[][] x) {
    return Matrices.rows(x.length, i -> at(k, i, x[i]));
  }
}
