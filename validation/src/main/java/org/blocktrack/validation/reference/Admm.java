package org.blocktrack.validation.reference;

/**
 * x_i minimises f_i(x) + ρd_i|x|²/2 − x·Σ_j z_ij, and then z_ij′ = (1 − r)z_ij + r(2ρx_j − z_ji) if
 * j's message arrives. Y is G.
 */
final class Admm implements Twin {
  @Override
  public State run(Case run) {
    int agents = run.x0().length;
    double penalty = run.parameters().damping();
    double relaxation = run.parameters().consensusStep();
    double[] zero = new double[run.problem().width()];
    double[][] x = run.x0();
    double[][][] z = new double[agents][][];
    for (int i = 0; i < agents; i++) {
      z[i] = Matrices.rows(agents, _ -> zero);
    }
    for (int k = 0; k < run.iterations(); k++) {
      double[][][] old = z;
      x = Matrices.rows(agents, i -> minimise(run, i, old[i]));
      z = new double[agents][][];
      for (int i = 0; i < agents; i++) {
        z[i] = old[i].clone();
        for (int j = 0; j < agents; j++) {
          if (run.mixing().sends(j, i) && run.traffic().delivers(k, j, i)) {
            double[] message = Matrices.minus(Matrices.times(2 * penalty, x[j]), old[j][i]);
            z[i][j] = Matrices.plus(old[i][j], relaxation, Matrices.minus(message, old[i][j]));
          }
        }
      }
    }
    return new State(x, run.gradients().at(run.iterations(), x));
  }

  private static double[] minimise(Case run, int agent, double[][] z) {
    double[] sum = new double[run.problem().width()];
    int degree = 0;
    for (int j = 0; j < z.length; j++) {
      if (run.mixing().sends(j, agent)) {
        Matrices.addTo(sum, 1, z[j]);
        degree++;
      }
    }
    double damping = run.parameters().damping() * degree;
    return LocalModel.minimise(run.problem(), agent, sum, damping, new double[sum.length]);
  }
}
