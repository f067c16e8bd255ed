package org.blocktrack.validation.reference;

/** Mix, track, then minimise a damped local model. */
final class NetworkDane implements Twin {
  @Override
  public State run(Case run) {
    double[][] x = run.x0();
    double[][] g = run.gradients().at(0, x);
    double[][] y = g;
    for (int k = 0; k < run.iterations(); k++) {
      double[][] z = x;
      for (int round = 0; round < run.parameters().mixingRounds(); round++) {
        z = Matrices.times(run.pullWeights(k), z);
        y = Matrices.times(run.pushWeights(k), y);
      }
      double[][] next = run.gradients().at(k + 1, z);
      y = Matrices.plus(y, 1, Matrices.minus(next, g));
      g = next;
      x = new double[z.length][];
      for (int i = 0; i < z.length; i++) {
        double[] shift = Matrices.minus(g[i], y[i]);
        x[i] = LocalModel.minimise(run.problem(), i, shift, run.parameters().damping(), z[i]);
      }
    }
    return new State(x, y);
  }
}
