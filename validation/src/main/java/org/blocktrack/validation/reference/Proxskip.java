package org.blocktrack.validation.reference;

/**
 * Z = X − aG − H. If the coin says so, X′ = W̃Z and H′ = H + dual step × (Z − X′), and otherwise X′
 * = Z. Where the step changes, H is rescaled with it.
 */
final class Proxskip implements Twin {
  @Override
  public State run(Case run) {
    double[][] x = run.start();
    double[][] g = run.gradients().at(0, x);
    double[][] h = new double[x.length][x[0].length];
    double[][] y = g;
    for (int k = 0; k < run.iterations(); k++) {
      double step = run.steps()[k];
      double ratio = k == 0 ? 1 : step / run.steps()[k - 1];
      h = Matrices.times(ratio, h);
      double[][] z = Matrices.minus(Matrices.plus(x, -step, g), h);
      x = run.traffic().exchanges()[k] ? run.mixing().halfway(k, z) : z;
      h = Matrices.plus(h, run.parameters().consensusStep(), Matrices.minus(z, x));
      g = run.gradients().at(k + 1, x);
      // The rule has no Y. This is the one that the kernel reports.
      y = Matrices.plus(g, 1 / step, h);
    }
    return new State(x, y);
  }
}
