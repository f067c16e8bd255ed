package org.blocktrack.validation.reference;

/** The small problem that an agent solves by itself in Network-DANE and ADMM. */
final class LocalModel {
  /** e^−40 is below the rounding of a double. */
  private static final int E_FOLDINGS = 40;

  private LocalModel() {}

  /** Minimises f_i(u) − shift·u + (ρ/2)|u − z|² by gradient descent, so ρ + μ must be positive. */
  static double[] minimise(
      LinearProblem problem, int agent, double[] shift, double rho, double[] z) {
    double smoothness = problem.smoothness(agent) + rho;
    double contraction =
        1 - ((problem.freeIntercept() ? 0 : problem.mu() / problem.agents()) + rho) / smoothness;
    double[] u = z;
    for (double shrunk = 0; shrunk < E_FOLDINGS; shrunk -= Math.log(Math.max(contraction, 0))) {
      double[] slope = Matrices.minus(problem.gradient(agent, u), shift);
      Matrices.addTo(slope, rho, Matrices.minus(u, z));
      u = Matrices.plus(u, -1 / smoothness, slope);
    }
    return u;
  }
}
