package org.blocktrack.validation.reference;

/** Keeps each block's latest gradient, 0 until it is first drawn, and overwrites the one drawn. */
final class BlockMemory implements Gradients {
  private final Case run;
  private final int[] blockOf;
  private final double[][] latest;

  BlockMemory(Case run) {
    this.run = run;
    blockOf = run.choices().blockOfCoordinate();
    latest = new double[run.x0().length][blockOf.length];
  }

  @Override
  public double[] at(int k, int agent, double[] x) {
    double[] gradient = run.gradients().at(k, agent, x);
    for (int c = 0; c < x.length; c++) {
      if (blockOf[c] == run.choices().block(k, agent)) {
        latest[agent][c] = gradient[c];
      }
    }
    return latest[agent].clone();
  }
}
