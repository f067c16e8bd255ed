package org.blocktrack.validation.reference;

/** The methods in which all agents mix all coordinates. R mixes X, C mixes Y and D is G' − G. */
enum Tracking {
  /** X' = R(X − γY), Y' = CY + D. */
  STEP_THEN_MIX,
  /** X' = RX − γY, Y' = CY + D. */
  MIX_THEN_STEP,
  /** X' = R(X − γY), Y' = C(Y + D). */
  MIX_TRACKER_LAST,
  /** X' = RX − γG, with Y = G. */
  UNTRACKED;

  State run(Case run, Gradients estimate) {
    double[][] x = run.x0();
    double[][] g = estimate.at(0, x);
    double[][] y = g;
    for (int k = 0; k < run.iterations(); k++) {
      double[][] r = run.pullWeights(k);
      double[][] c = run.pushWeights(k);
      double gamma = run.steps()[k];
      x =
          switch (this) {
            case STEP_THEN_MIX, MIX_TRACKER_LAST -> Matrices.times(r, Matrices.plus(x, -gamma, y));
            case MIX_THEN_STEP, UNTRACKED -> Matrices.plus(Matrices.times(r, x), -gamma, y);
          };
      double[][] next = estimate.at(k + 1, x);
      double[][] d = Matrices.minus(next, g);
      y =
          switch (this) {
            case STEP_THEN_MIX, MIX_THEN_STEP -> Matrices.plus(Matrices.times(c, y), 1, d);
            case MIX_TRACKER_LAST -> Matrices.times(c, Matrices.plus(y, 1, d));
            case UNTRACKED -> next;
          };
      g = next;
    }
    return new State(x, y);
  }
}
