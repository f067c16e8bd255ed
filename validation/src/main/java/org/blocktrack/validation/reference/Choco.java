package org.blocktrack.validation.reference;

/** X −= aG, H += Q(X − H) and X += γ(W − I)H. Y is G. */
final class Choco implements CompressingTwin {
  @Override
  public State run(Case run, Watcher watcher) {
    Estimates h = new Estimates(run, watcher);
    double[][] x = run.x0();
    double[][] g = run.gradients().at(0, x);
    for (int k = 0; k < run.iterations(); k++) {
      x = Matrices.plus(x, -run.steps()[k], g);
      h.follow(k, x);
      x = h.mix(x);
      g = run.gradients().at(k + 1, x);
    }
    return new State(x, g);
  }
}
