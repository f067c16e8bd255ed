package org.blocktrack.validation.reference;

/** X += γ(W − I)H − aY and H += Q(X − H), then Y += γ(W − I)J + D and J += Q(Y − J). */
final class Beer implements CompressingTwin {
  @Override
  public State run(Case run, Watcher watcher) {
    Estimates h = new Estimates(run, watcher);
    Estimates j = new Estimates(run, watcher);
    double[][] x = run.x0();
    double[][] g = run.gradients().at(0, x);
    double[][] y = g;
    for (int k = 0; k < run.iterations(); k++) {
      x = Matrices.plus(h.mix(x), -run.steps()[k], y);
      h.follow(k, x);
      double[][] next = run.gradients().at(k + 1, x);
      y = Matrices.plus(j.mix(y), 1, Matrices.minus(next, g));
      j.follow(k, y);
      g = next;
    }
    return new State(x, y);
  }
}
