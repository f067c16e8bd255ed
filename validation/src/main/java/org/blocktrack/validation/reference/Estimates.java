package org.blocktrack.validation.reference;

/** What the neighbours know of a matrix V from its compressed messages. It starts at 0. */
final class Estimates {
  private final Case run;
  private final CompressingTwin.Watcher watcher;
  private double[][] known;

  Estimates(Case run, CompressingTwin.Watcher watcher) {
    this.run = run;
    this.watcher = watcher;
    known = new double[run.x0().length][run.problem().width()];
  }

  /** H += Q(V − H), in iteration k. */
  void follow(int k, double[][] v) {
    double[][] gaps = Matrices.minus(v, known);
    for (double[] gap : gaps) {
      watcher.see(k, gap);
    }
    Compressor q = run.parameters().compressor();
    known = Matrices.plus(known, 1, Matrices.rows(gaps.length, i -> q.apply(gaps[i])));
  }

  /** V + γ(W − I)H. */
  double[][] mix(double[][] v) {
    double[][] pull = Matrices.minus(Matrices.times(run.mixing().x(0), known), known);
    return Matrices.plus(v, run.parameters().consensusStep(), pull);
  }
}
