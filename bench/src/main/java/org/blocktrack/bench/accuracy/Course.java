package org.blocktrack.bench.accuracy;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.blocktrack.Method;
import org.blocktrack.Outcome;
import org.blocktrack.Precision;
import org.blocktrack.Samples;
import org.blocktrack.Solver;
import org.blocktrack.Stop;
import org.blocktrack.bench.harness.Contender;
import org.blocktrack.bench.harness.Pace;
import org.blocktrack.bench.workload.Data;
import org.blocktrack.bench.workload.DataStore;
import org.blocktrack.bench.workload.Workload;

/** A problem with its optimum, on which runs are measured by their true gap. */
public final class Course {
  /** The gradient certifies f* to this, far inside any gap that is asked for. */
  private static final double CERTIFIED = 1e-10;

  private static final double GROWTH = 1.5;
  private static final int FINE_CHECKS = 8;
  private static final long FIRST_CHECK_NANOS = 1_000_000;

  private final Samples samples;
  private final double optimum;

  /**
   * Where a setting met a gap.
   *
   * @param before an earlier iteration, at which it had not
   * @param nanos its rough time, with building and without checks
   */
  public record Finish(Setting setting, double gap, long before, long iterations, double nanos) {}

  private Course(Samples samples) {
    this.samples = samples;
    Setting reference = new Setting(Method.S_DIGING, 1, 100, Precision.DOUBLE);
    try (Solver solver = reference.build(samples, Runtime.getRuntime().availableProcessors())) {
      Outcome outcome = solver.run(1_000_000, CERTIFIED);
      if (outcome.stop() != Stop.CONVERGED) {
        throw new IllegalStateException("The optimum was not found. " + outcome.message());
      }
      optimum = objective(solver.mean());
    }
  }

  public static Course of(Data data, DataStore store) {
    return store.once(List.of(data), Course.class, () -> new Course(store.samples(data)));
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
    return loss / samples.rows() + Workload.MU / 2 * Arrays.stream(weights).map(w -> w * w).sum();
  }

  /** So that a search does not charge a setting for the JIT's work. */
  public void warmUp(Setting setting) {
    try (Solver solver = setting.build(samples, 1)) {
      Pace.settle(List.of(solver::step));
    }
  }

  /** The gap after about so long, with building. */
  double gapAfter(Setting setting, long nanos) {
    long end = System.nanoTime() + nanos;
    try (Solver solver = setting.build(samples, 1)) {
      Pace.run(solver::step, end - System.nanoTime());
      return solver.metrics().objective() - optimum;
    }
  }

  /** Runs a setting, with ever rarer checks, until it meets the gap or has used up its time. */
  public Optional<Finish> find(Setting setting, double gap, double budgetNanos) {
    long start = System.nanoTime();
    try (Solver solver = setting.build(samples, 1)) {
      double building = (double) (System.nanoTime() - start);
      double stepping = 0;
      while (building + stepping < budgetNanos) {
        long before = solver.iteration();
        double stretch =
            Math.max(Math.max(FIRST_CHECK_NANOS, building / 2), stepping * (GROWTH - 1));
        double each = Pace.run(solver::step, (long) stretch);
        stepping += each * (solver.iteration() - before);
        if (within(solver, gap)) {
          return Optional.of(
              new Finish(setting, gap, before, solver.iteration(), building + stepping));
        }
      }
      return Optional.empty();
    }
  }

  /** Repeats the run, which the seed fixes, with close checks over its last stretch. */
  public Finish refine(Finish rough) {
    long stride = Math.ceilDiv(rough.iterations() - rough.before(), FINE_CHECKS);
    try (Solver solver = rough.setting().build(samples, 1)) {
      advance(solver, rough.before());
      long before;
      do {
        before = solver.iteration();
        advance(solver, Math.min(before + stride, rough.iterations()));
      } while (solver.iteration() < rough.iterations() && !within(solver, rough.gap()));
      return new Finish(rough.setting(), rough.gap(), before, solver.iteration(), rough.nanos());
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
  double[] solve(Finish finish, int threads) {
    try (Solver solver = finish.setting().build(samples, threads)) {
      advance(solver, finish.iterations());
      return solver.mean();
    }
  }

  public Contender contender(Finish finish, int threads) {
    double reached = gap(solve(finish, threads));
    if (reached > finish.gap()) {
      throw new IllegalStateException("A repeated run ended at the gap " + reached + ".");
    }
    return Contender.of(() -> solve(finish, threads))
        .noting(
            "%s, %,d iterations, gap %.1e",
            finish.setting().describe(), finish.iterations(), reached);
  }
}
