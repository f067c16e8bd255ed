package org.blocktrack.bench.accuracy;

import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;
import org.blocktrack.Method;
import org.blocktrack.Precision;
import org.blocktrack.Solver;
import org.blocktrack.SolverBuilder;
import org.blocktrack.bench.harness.TimedStep;
import org.blocktrack.bench.workload.DataCache;
import org.blocktrack.bench.workload.Internals;

/** A method with its defaults to a true gap, on exact gradients. DSGT alone has its step tuned. */
public record ExactRun(SolvedProblem solved, double gap, boolean byLabel) {

  private static final long MOST_ITERATIONS = 1_000_000;

  /** Multiples of the default step, which is about 0.4 of the limit for like agents. */
  private static final double[] STEP_FACTORS = {2.6, 2.4, 2.2, 2, 1.7, 1.4, 1};

  /** The iterations that each seed needs. */
  private record Found(double stepFactor, List<Long> iterations) {}

  /** Without the set-up, one solver makes as many iterations as the runs need. */
  public TimedStep timedStep(Method method, boolean withSetUp, DataCache cache) {
    SolverBuilder builder = builder(method);
    Found found = cache.once(List.of(this, method), Found.class, () -> search(method, builder));
    if (found.iterations.contains(-1L)) {
      return TimedStep.untimed("it did not meet the gap");
    }
    Solver kept = open(builder, 1, found.stepFactor);
    long total = found.iterations.stream().mapToLong(Long::longValue).sum();
    Runnable whole =
        () -> {
          for (int run = 0; run < TunedRun.TIMED_SEEDS; run++) {
            TunedRun.solve(open(builder, run + 1, found.stepFactor), found.iterations.get(run));
          }
        };
    return TimedStep.of(
            withSetUp ? whole : () -> LongStream.range(0, total).forEach(_ -> kept.step()))
        .withRelease(kept::close)
        .withNote(
            "%s, b %d, step ×%.1f; iterations %s",
            kept.method().id(), kept.blocks(), found.stepFactor, found.iterations);
  }

  private SolverBuilder builder(Method method) {
    SolverBuilder builder = solved.builder(byLabel).method(method).precision(Precision.FLOAT);
    return method == Method.AUTO ? builder : builder.fullBatch();
  }

  private static Solver open(SolverBuilder builder, long seed, double stepFactor) {
    Solver solver = builder.seed(seed).build();
    if (stepFactor != 1) {
      Internals.replaceSteps(solver, stepFactor * solver.steps().at(0));
    }
    return solver;
  }

  private Found search(Method method, SolverBuilder builder) {
    if (method != Method.DSGT) {
      return new Found(
          1,
          LongStream.rangeClosed(1, TunedRun.TIMED_SEEDS)
              .mapToObj(seed -> iterations(open(builder, seed, 1), MOST_ITERATIONS))
              .toList());
    }
    // It draws nothing, so every seed is alike. A shorter step than a stable one only takes longer.
    Found best = new Found(1, List.of(-1L));
    for (double factor : STEP_FACTORS) {
      long least = best.iterations.getFirst();
      long needed =
          iterations(open(builder, 1, factor), least < 0 ? MOST_ITERATIONS / 50 : least - 1);
      if (needed >= 0) {
        best = new Found(factor, Collections.nCopies(TunedRun.TIMED_SEEDS, needed));
      } else if (least >= 0) {
        break;
      }
    }
    return best;
  }

  private long iterations(Solver solver, long most) {
    return new TunedRun(solved, gap).iterations(solver, most, 0).orElse(-1);
  }
}
