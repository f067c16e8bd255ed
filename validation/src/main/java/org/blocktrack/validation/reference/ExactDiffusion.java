package org.blocktrack.validation.reference;

/**
 * First Z = W̃(X − γG), then Z′ = W̃(Z + X − X_old − γD), and X′ = prox(Z′). Where the step
 * changes, what Z remembers of earlier iterations is rescaled with it.
 */
final class ExactDiffusion implements Twin {
  @Override
  public State run(Case run) {
    double[][] x = run.start();
    double[][] g = run.gradients().at(0, x);
    double[][] y = g;
    double[][] change = g;
    double[][] oldX = x;
    double[][] z = x;
    for (int k = 0; k < run.iterations(); k++) {
      double step = run.steps()[k];
      double ratio = k == 0 ? 0 : step / run.steps()[k - 1];
      double[][] sent =
          Matrices.plus(Matrices.plus(x, ratio, Matrices.minus(z, oldX)), -step, change);
      z = run.mixing().halfway(k, sent);
      oldX = x;
      x = run.prox(z, step / x.length);
      double[][] next = run.gradients().at(k + 1, x);
      change = Matrices.minus(next, g);
      g = next;
      // The rule has no Y. This is the one that the kernel reports.
      y = Matrices.plus(change, 1 / step, Matrices.minus(oldX, z));
    }
    return new State(x, y);
  }
}
