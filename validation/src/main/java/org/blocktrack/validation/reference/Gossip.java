package org.blocktrack.validation.reference;

/** The methods in which one agent wakes and calls others, while the rest keep what they have. */
final class Gossip {
  /** The share that G-Push-Pull gives away, and the half that makes GSGT's average. */
  private static final double SHARE = 0.5;

  private static final int NOBODY = -1;

  private final Case run;
  private final double[][] x;
  private final double[][] y;
  private final double[][] g;

  Gossip(Case run) {
    this.run = run;
    x = run.x0().clone();
    g = run.gradients().at(0, x);
    y = g.clone();
  }

  State gsgt() {
    for (int k = 0; k < run.iterations(); k++) {
      int i = run.choices().contacts()[k][0];
      int j = run.choices().contacts()[k][1];
      double gamma = run.steps()[k];
      if (i == j || !run.traffic().isUp(k, i, j)) {
        wake(k, i, x[i], y[i], 2 * gamma);
      } else {
        double[] meanX = blend(x[i], x[j]);
        double[] meanY = blend(y[i], y[j]);
        wake(k, i, meanX, meanY, gamma);
        wake(k, j, meanX, meanY, gamma);
      }
    }
    return new State(x, y);
  }

  State pushPull() {
    for (int k = 0; k < run.iterations(); k++) {
      int[] contact = run.choices().contacts()[k];
      int i = contact[0];
      int j = run.traffic().isUp(k, i, contact[1]) ? contact[1] : NOBODY;
      int l = run.traffic().isUp(k, i, contact[2]) ? contact[2] : NOBODY;
      double[][] mixedX = x.clone();
      double[][] mixedY = y.clone();
      if (j != NOBODY) {
        mixedX[j] = blend(x[j], x[i]);
      }
      if (l != NOBODY) {
        mixedY[i] = Matrices.plus(y[i], -SHARE, y[i]);
        mixedY[l] = Matrices.plus(y[l], SHARE, y[i]);
      }
      for (int p = 0; p < x.length; p++) {
        int times = (p == i ? 1 : 0) + (p == j ? 1 : 0) + (p == l ? 1 : 0);
        if (times > 0) {
          wake(k, p, mixedX[p], mixedY[p], times * run.steps()[k]);
        }
      }
    }
    return new State(x, y);
  }

  /** Steps along the agent's old tracker, then tracks its new gradient. */
  private void wake(int k, int p, double[] mixedX, double[] mixedY, double step) {
    x[p] = Matrices.plus(mixedX, -step, y[p]);
    double[] next = run.gradients().at(k + 1, p, x[p]);
    y[p] = Matrices.plus(mixedY, 1, Matrices.minus(next, g[p]));
    g[p] = next;
  }

  private static double[] blend(double[] own, double[] other) {
    return Matrices.plus(own, SHARE, Matrices.minus(other, own));
  }
}
