package org.blocktrack.validation.reference;

/**
 * Each agent sends v = x − ay and its running sum s, and works from the newest of each that it has
 * received. Until it hears from a neighbour, it takes its own x_0 for that one's v.
 */
final class RFast implements Twin {
  @Override
  public State run(Case run) {
    double[][] r = run.mixing().x(0);
    double[][] c = run.mixing().y(0);
    int agents = r.length;
    int width = run.problem().width();
    double[][] x = run.x0();
    double[][] g = run.gradients().at(0, x);
    double[][] y = g;
    double[][] sums = new double[agents][width];
    // Entry [i][j] is what agent i holds of agent j.
    double[][][] heard = new double[agents][][];
    double[][][] used = new double[agents][][];
    for (int i = 0; i < agents; i++) {
      double[] own = x[i];
      heard[i] = Matrices.rows(agents, _ -> own);
      used[i] = sums.clone();
    }
    for (int k = 0; k < run.iterations(); k++) {
      double[][] v = Matrices.plus(x, -run.steps()[k], y);
      double[][] arrived = new double[agents][width];
      x = new double[agents][width];
      for (int i = 0; i < agents; i++) {
        heard[i][i] = v[i];
        for (int j = 0; j < agents; j++) {
          if (run.mixing().sends(j, i) && run.traffic().delivers(k, j, i)) {
            heard[i][j] = v[j];
            Matrices.addTo(arrived[i], c[i][j], Matrices.minus(sums[j], used[i][j]));
            used[i][j] = sums[j];
          }
          Matrices.addTo(x[i], r[i][j], heard[i][j]);
        }
      }
      double[][] next = run.gradients().at(k + 1, x);
      double[][] t = Matrices.plus(Matrices.plus(y, 1, arrived), 1, Matrices.minus(next, g));
      sums = Matrices.plus(sums, 1, t);
      y = Matrices.rows(agents, i -> Matrices.times(c[i][i], t[i]));
      g = next;
    }
    return new State(x, y);
  }
}
