package org.blocktrack.bench.accuracy;

import org.blocktrack.Method;
import org.blocktrack.Outcome;
import org.blocktrack.Samples;
import org.blocktrack.Solver;
import org.blocktrack.SolverBuilder;
import org.blocktrack.Stop;
import org.blocktrack.bench.harness.TimedStep;

/** A solve as a user makes it: {@code auto}, with five agents split by label, to its own bound. */
public record AutomaticRun(SolvedProblem solved, double bound, int threads) {

  /** What is timed: build, run with its checks, take the model and close. */
  public TimedStep timedStep() {
    Samples samples = solved.samples();
    SolverBuilder builder =
        solved.builder(/* byLabel= */ true).method(Method.AUTO).threads(threads);
    try (Solver first = builder.build()) {
      double gap = solved.gap(solve(first));
      if (gap > bound) {
        throw new IllegalStateException("The run ended at the gap " + gap + ".");
      }
      return TimedStep.of(
              () -> {
                try (Solver solver = builder.build()) {
                  solve(solver);
                }
              })
          .withNote(
              "%s, %.0f passes, gap %.1e",
              first.method().id(), first.gradientWork() / samples.rows(), gap);
    }
  }

  private double[] solve(Solver solver) {
    Outcome outcome = solver.run(Long.MAX_VALUE, bound);
    if (outcome.stop() != Stop.CONVERGED) {
      throw new IllegalStateException(outcome.message());
    }
    return solver.mean();
  }
}
