package org.blocktrack.validation.reference;

/** Mix, track, then minimise a damped local model. */
final class NetworkDane implements Twin {
  /** e^−40 is below the rounding of a double. */
  private static final int E_FOLDINGS = 40;

  @Override
  public State run(Case run) {
    double[][] x = run.x0();
    double[][] g = run.gradients().at(0, x);
    double[][] y = g;
    for (int k = 0; k < run.iterations(); k++) {
      double[][] z = x;
      for (int round = 0; round < run.parameters().mixingRounds(); round++) {
        z = Matrices.times(run.mixing().x(k), z);
        y = Matrices.times(run.mixing().y(k), y);
      }
      double[][] next = run.gradients().at(k + 1, z);
      y = Matrices.plus(y, 1, Matrices.plus(next, -1, g));
      g = next;
      x = new double[z.length][];
      for (int i = 0; i < z.length; i++) {
        x[i] = minimise(run, i, z[i], Matrices.plus(g[i], -1, y[i]));
      }
    }
    return new State(x, y);
  }

  /** Minimises f_i(u) − shift·u + (ρ/2)|u − z|² by gradient descent, so ρ + μ must be positive. */
  private static double[] minimise(Case run, int agent, double[] z, double[] shift) {
    LinearProblem problem = run.problem();
    double rho = run.parameters().damping();
    double smoothness = problem.smoothness(agent) + rho;
    double contraction =
        1 - ((problem.freeIntercept() ? 0 : problem.mu() / problem.agents()) + rho) / smoothness;
    double[] u = z;
    for (double shrunk = 0; shrunk < E_FOLDINGS; shrunk -= Math.log(Math.max(contraction, 0))) {
      double[] slope = Matrices.plus(problem.gradient(agent, u), -1, shift);
      Matrices.addTo(slope, rho, Matrices.plus(u, -1, z));
      u = Matrices.plus(u, -1 / smoothness, slope);
    }
    return u;
  }
}
