package org.example.consumer;

import org.blocktrack.Method;
import org.blocktrack.Network;
import org.blocktrack.Objective;
import org.blocktrack.Samples;
import org.blocktrack.Solver;

/** The first depth: ridge regression over the program's own rows. */
final class BuiltInObjective {
  private static final int FEATURES = 20;
  private static final int ROWS = 10 * FEATURES;
  private static final double MU = 0.05;

  private BuiltInObjective() {}

  /** Each row is a unit vector e_j with the label j, so the optimum is x_j = j / (1 + nμ). */
  static Objective ridge() {
    double[][] rows = new double[ROWS][FEATURES];
    double[] labels = new double[ROWS];
    for (int row = 0; row < ROWS; row++) {
      // Sorted rows leave no agent able to find the optimum alone.
      int feature = row * FEATURES / ROWS;
      rows[row][feature] = 1;
      labels[row] = feature;
    }
    return Objective.squared(Samples.dense(rows, labels), MU);
  }

  static void run() {
    try (Solver solver =
        Solver.builder(ridge(), Network.ring(5)).method(Method.S_DIGING).batch(10).build()) {
      Check.converged(solver.run(100_000, 1e-14));
      Check.near("built-in objective", solver.mean(), j -> j / (1 + FEATURES * MU));
    }
  }
}
