package org.blocktrack.bench.accuracy;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.blocktrack.Method;
import org.blocktrack.Network;
import org.blocktrack.Objective;
import org.blocktrack.Outcome;
import org.blocktrack.Samples;
import org.blocktrack.Solver;
import org.blocktrack.Stop;
import org.blocktrack.bench.harness.Calibration;
import org.blocktrack.bench.harness.TimedStep;
import org.blocktrack.bench.workload.DataCache;
import org.blocktrack.bench.workload.DataSpec;

/** A problem with its optimum, on which runs are measured by their true gap. */
public final class SolvedProblem {
  /** The gradient certifies f* to this, far inside any gap that is asked for. */
  private static final double CERTIFIED = 1e-10;

  private static final double GROWTH = 1.5;
  private static final int FINE_CHECKS = 8;
  private static final long FIRST_CHECK_NANOS = 1_000_000;

  private final Samples samples;
  private final double mu;
  private final double optimum;

  /**
   * Where a setting met a gap.
   *
   * @param before an earlier iteration, at which it had not
   * @param nanos its rough time, with building and without checks
   */
  public record SuccessfulRun(
      SolverSettings setting, double gap, long before, long iterations, double nanos) {}

  private SolvedProblem(Samples samples, double mu) {
    this.samples = samples;
    this.mu = mu;
    try (Solver solver =
        Solver.builder(Objective.logistic(samples, mu), Network.ring(1))
            .method(Method.AUTO)
            .build()) {
      Outcome outcome = solver.run(1_000_000, CERTIFIED);
      if (outcome.stop() != Stop.CONVERGED) {
        throw new IllegalStateException("The optimum was not found. " + outcome.message());
      }
      optimum = objective(solver.mean());
    }
  }

  public static SolvedProblem of(DataSpec data, double mu, DataCache cache) {
    return cache.once(
        List.of(data, mu), SolvedProblem.class, () -> new SolvedProblem(cache.samples(data), mu));
  }

  double mu() {
    return mu;
  }

  Samples samples() {
    return samples;
  }

  double optimum() {
    return optimum;
  }

  /** f − f*, by a plain loop that judges every tool alike. */
  double gap(double[] weights) {
    return objective(weights) - optimum;
  }

  private double objective(double[] weights) {
    double loss =
        IntStream.range(0, samples.rows())
            .mapToDouble(row -> -samples.label(row) * samples.margin(row, weights))
            .map(z -> Math.max(z, 0) + Math.log1p(Math.exp(-Math.abs(z))))
            .sum();
    return loss / samples.rows() + mu / 2 * Arrays.stream(weights).map(w -> w * w).sum();
  }

  /** So that a search does not charge a setting for the JIT's work. */
  public void warmUp(SolverSettings setting) {
    try (Solver solver = setting.build(samples, mu, 1)) {
      Calibration.warmUp(List.of(solver::step));
    }
  }

  /** Runs a setting, with ever rarer checks, until it meets the gap or has used up its time. */
  public Optional<SuccessfulRun> find(SolverSettings setting, double gap, double budgetNanos) {
    long start = System.nanoTime();
    try (Solver solver = setting.build(samples, mu, 1)) {
      double building = (double) (System.nanoTime() - start);
      double stepping = 0;
      while (building + stepping < budgetNanos) {
        long before = solver.iteration();
        double stretch =
            Math.max(Math.max(FIRST_CHECK_NANOS, building / 2), stepping * (GROWTH - 1));
        double each = Calibration.run(solver::step, (long) stretch);
        stepping += each * (solver.iteration() - before);
        if (within(solver, gap)) {
          return Optional.of(
              new SuccessfulRun(setting, gap, before, solver.iteration(), building + stepping));
        }
      }
      return Optional.empty();
    }
  }

  /** Repeats the run, which the seed fixes, with close checks over its last stretch. */
  public SuccessfulRun refine(SuccessfulRun rough) {
    long stride = Math.ceilDiv(rough.iterations() - rough.before(), FINE_CHECKS);
    try (Solver solver = rough.setting().build(samples, mu, 1)) {
      advance(solver, rough.before());
      long before;
      do {
        before = solver.iteration();
        advance(solver, Math.min(before + stride, rough.iterations()));
      } while (solver.iteration() < rough.iterations() && !within(solver, rough.gap()));
      return new SuccessfulRun(
          rough.setting(), rough.gap(), before, solver.iteration(), rough.nanos());
    }
  }

  /** The solver's own measure is quick, and the plain loop has the last word. */
  private boolean within(Solver solver, double gap) {
    return solver.metrics().objective() - optimum <= gap && gap(solver.mean()) <= gap;
  }

  private static void advance(Solver solver, long iteration) {
    while (solver.iteration() < iteration) {
      solver.step();
    }
  }

  /** What is timed: build, iterate with no checks, take the model and close. */
  double[] solve(SuccessfulRun run, int threads) {
    try (Solver solver = run.setting().build(samples, mu, threads)) {
      advance(solver, run.iterations());
      return solver.mean();
    }
  }

  public TimedStep timedStep(SuccessfulRun run, int threads) {
    double reached = gap(solve(run, threads));
    if (reached > run.gap()) {
      throw new IllegalStateException("A repeated run ended at the gap " + reached + ".");
    }
    return TimedStep.of(() -> solve(run, threads))
        .withNote(
            "%s, %,d iterations, gap %.1e", run.setting().describe(), run.iterations(), reached);
  }
}
