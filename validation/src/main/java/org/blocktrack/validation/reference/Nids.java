package org.blocktrack.validation.reference;

/**
 * First Z = X − γG, then Z′ = Z − X + W̃(2X − X_old − γD), and X′ = prox(Z′). Where the step
 * changes, the move from X to Z′ is rescaled with it.
 */
final class Nids implements Twin {
  @Override
  public State run(Case run) {
    double[][] x = run.start();
    double[][] g = run.gradients().at(0, x);
    // The rule has no Y. The one that the kernel reports is (X − Z′)/γ.
    double[][] y = g;
    for (int k = 0; k < run.iterations(); k++) {
      double step = run.steps()[k];
      double[][] z = Matrices.plus(x, -step, y);
      double[][] oldX = x;
      x = run.prox(z, step / x.length);
      double[][] next = run.gradients().at(k + 1, x);
      double[][] ahead = Matrices.plus(x, 1, Matrices.minus(x, oldX));
      double[][] sent = Matrices.plus(ahead, -step, Matrices.minus(next, g));
      double[][] nextZ = Matrices.plus(Matrices.minus(z, x), 1, run.mixing().halfway(k, sent));
      y = Matrices.map(Matrices.minus(x, nextZ), entry -> entry / step);
      g = next;
    }
    return new State(x, y);
  }
}
