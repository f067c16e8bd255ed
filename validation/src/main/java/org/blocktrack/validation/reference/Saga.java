package org.blocktrack.validation.reference;

/** S-DIGing's estimate. The table holds each row's loss gradient; the regulariser is exact. */
final class Saga implements Gradients {
  private final LinearProblem problem;
  private final int[][][] batches;
  private final double[][] table;

  Saga(Case run) {
    problem = run.problem();
    batches = run.choices().batches();
    table =
        Matrices.rows(
            problem.labels().length,
            row -> problem.rowGradient(row, run.x0()[problem.owners()[row]]));
  }

  @Override
  public double[] at(int k, int agent, double[] x) {
    double[] estimate = problem.regulariser(x);
    for (int row : problem.rowsOf(agent)) {
      Matrices.addTo(estimate, 1.0 / table.length, table[row]);
    }
    int[] batch = k == 0 ? new int[0] : batches[k][agent];
    for (int row : batch) {
      Matrices.addTo(
          estimate,
          problem.batchWeight(agent, batch),
          Matrices.minus(problem.rowGradient(row, x), table[row]));
    }
    // Only now, so that a row drawn twice meets the old table both times.
    for (int row : batch) {
      table[row] = problem.rowGradient(row, x);
    }
    return estimate;
  }
}
