package org.blocktrack.validation.reference;

/** The accelerated, variance-reduced method with given steps, which draws its rows uniformly. */
final class AccVr implements Twin {
  @Override
  public State run(Case run) {
    double convexity = run.problem().mu() / run.x0().length;
    double mixedShare = Math.min(1, 1.2 / (1 + run.parameters().chebyshev().contraction()));
    int epoch =
        run.sampled()
            ? 1
                + (int)
                    Math.ceil(
                        (double) run.problem().labels().length
                            / run.x0().length
                            / run.choices().longestBatch())
            : 1;
    double theta2 = run.sampled() ? 0.5 : 0;
    double[][] x = run.start();
    double[][] z = x;
    double[][] snapshot = x;
    double[][] g = run.problem().gradients(x);
    double[][] y = g;
    for (int k = 0; k < run.iterations(); k++) {
      double step = run.steps()[k];
      double theta1 =
          Math.min(
              0.5,
              Math.max(Math.sqrt(step * convexity * Math.max(1, theta2 * epoch)), 2.0 / (k + 4)));
      double eta = step / theta1;
      double beta = eta * convexity;
      double[][] v =
          Matrices.times(1 / (1 + beta), Matrices.plus(Matrices.plus(z, beta, x), -eta, y));
      double[][] mixed =
          Matrices.plus(
              Matrices.times(1 - mixedShare, v), mixedShare, Matrices.times(run.mixing().x(k), v));
      double[][] nextZ = run.prox(mixed, eta / (1 + beta) / x.length);
      double[][] descended = Matrices.plus(x, theta1, Matrices.minus(nextZ, z));
      z = nextZ;
      x =
          Matrices.plus(
              Matrices.plus(Matrices.times(theta1, z), theta2, snapshot),
              1 - theta1 - theta2,
              descended);
      snapshot = (k + 1) % epoch == 0 ? x : snapshot;
      double[][] change =
          Matrices.minus(run.gradients().at(k + 1, x), run.gradients().at(k + 1, snapshot));
      double[][] next = Matrices.plus(run.problem().gradients(snapshot), 1, change);
      y =
          Matrices.plus(
              Matrices.plus(y, (1 + beta) / eta, Matrices.minus(v, mixed)),
              1,
              Matrices.minus(next, g));
      g = next;
    }
    return new State(x, y);
  }
}
