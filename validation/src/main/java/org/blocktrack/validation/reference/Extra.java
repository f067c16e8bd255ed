package org.blocktrack.validation.reference;

/**
 * EXTRA with a proximal step: first Z = WX − γG, then Z′ = Z − X + W̃(2X − X_old) − γD, and X′ =
 * prox(Z′). Where the step changes, what Z remembers of earlier iterations is rescaled with it.
 */
final class Extra implements Twin {
  @Override
  public State run(Case run) {
    double[][] w = run.mixing().x(0);
    int agents = w.length;
    double[][] x = run.start();
    double[][] g = run.gradients().at(0, x);
    double[][] y = g;
    double[][] z = x;
    double[][] oldX = x;
    double[][] change = g;
    for (int k = 0; k < run.iterations(); k++) {
      double step = run.steps()[k];
      double[][] mixed = Matrices.times(w, x);
      double[][] memory =
          Matrices.plus(Matrices.plus(z, -0.5, oldX), -0.5, Matrices.times(w, oldX));
      z =
          Matrices.plus(
              Matrices.plus(mixed, k == 0 ? 0 : step / run.steps()[k - 1], memory), -step, change);
      oldX = x;
      x = run.prox(z, step / agents);
      double[][] next = run.gradients().at(k + 1, x);
      change = Matrices.minus(next, g);
      g = next;
      // The rule has no Y. This is the one that the kernel reports.
      y = Matrices.plus(Matrices.plus(y, 0.5 / step, Matrices.minus(oldX, mixed)), 1, change);
    }
    return new State(x, y);
  }
}
