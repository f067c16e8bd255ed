package org.blocktrack.validation.reproduce;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.blocktrack.Method;
import org.blocktrack.Network;
import org.blocktrack.Objective;
import org.blocktrack.Outcome;
import org.blocktrack.Samples;
import org.blocktrack.Solver;
import org.blocktrack.Stop;

/**
 * A data set's objective, with its minimum and the start of every run.
 *
 * @param start the value of every coordinate of every agent at iteration 0
 */
record Problem(
    String name, ExperimentSizes.Size size, Objective objective, double optimum, double start) {
  /** The mean of |u·x| at the start: far from the optimum, and as far on data of any scale. */
  static final int START_MARGIN = 10;

  /** f* is known to this, which is far below any gap that a run reaches. */
  static final double CERTAINTY = 1e-12;

  static Problem of(String name, ExperimentSizes.Size size, Samples samples) {
    Objective objective = Objective.logistic(samples, ExperimentSizes.MU);
    double[] ones = filled(samples.features(), 1);
    double margin =
        IntStream.range(0, samples.rows())
            .mapToDouble(row -> Math.abs(samples.margin(row, ones)))
            .average()
            .orElseThrow();
    return new Problem(name, size, objective, minimum(objective), START_MARGIN / margin);
  }

  /** With one agent and no damping, Network-DANE's local solve is L-BFGS on the whole problem. */
  private static double minimum(Objective objective) {
    try (Solver solver =
        Solver.builder(objective, Network.complete(1))
            .method(Method.NETWORK_DANE)
            .damping(0)
            .threads(Runtime.getRuntime().availableProcessors())
            .build()) {
      Outcome outcome = solver.run(1, CERTAINTY);
      if (outcome.stop() != Stop.CONVERGED) {
        throw new ArithmeticException("The minimum was not found. " + outcome.message());
      }
      return solver.metrics().objective();
    }
  }

  double[] startingPoint() {
    return filled(size.features(), start);
  }

  private static double[] filled(int length, double value) {
    double[] values = new double[length];
    Arrays.fill(values, value);
    return values;
  }
}
