package org.blocktrack.bench.accuracy;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.blocktrack.Method;
import org.blocktrack.Network;
import org.blocktrack.Objective;
import org.blocktrack.Outcome;
import org.blocktrack.Samples;
import org.blocktrack.Solver;
import org.blocktrack.SolverBuilder;
import org.blocktrack.Stop;
import org.blocktrack.bench.harness.TimedStep;

/** A solve as a user makes it: {@code auto}, with five agents split by label, to its own bound. */
public record AutomaticRun(SolvedProblem solved, double bound, int threads) {
  private static final int AGENTS = 5;

  /** What is timed: build, run with its checks, take the model and close. */
  public TimedStep timedStep() {
    Samples samples = solved.samples();
    Objective objective = solved.objective().withOwners(byLabel(samples));
    SolverBuilder builder =
        Solver.builder(objective, Network.ring(AGENTS)).method(Method.AUTO).threads(threads);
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

  static int[] byLabel(Samples samples) {
    int[] sorted =
        IntStream.range(0, samples.rows())
            .boxed()
            .sorted(Comparator.comparingDouble(samples::label))
            .mapToInt(row -> row)
            .toArray();
    int[] owners = new int[sorted.length];
    for (int place = 0; place < sorted.length; place++) {
      owners[sorted[place]] = (int) ((long) place * AGENTS / sorted.length);
    }
    return owners;
  }
}
