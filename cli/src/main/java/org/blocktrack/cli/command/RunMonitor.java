package org.blocktrack.cli.command;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.blocktrack.Method;
import org.blocktrack.Outcome;
import org.blocktrack.RunObserver;
import org.blocktrack.Solver;
import org.blocktrack.Stop;

/** Follows a run: times its steps, shows its progress, and calls the observers that it is given. */
final class RunMonitor implements RunObserver {
  private static final double UPDATE_SECONDS = 0.2;

  private final Job job;
  private final RunProgress progress;
  private final List<RunObserver> others;

  /** Readings from the middle of the run on. */
  private final List<Reading> readings = new ArrayList<>();

  private long first = -1;

  private record Reading(long iteration, double seconds) {}

  private RunMonitor(Job job, RunProgress progress, List<RunObserver> others) {
    this.job = job;
    this.progress = progress;
    this.others = others;
  }

  /** Its checks go by iterations alone, or the clock would add a spread to trials. */
  private static RunObserver stopAt(Tolerance tolerance) {
    long[] next = {0};
    return solver -> {
      long now = solver.iteration();
      if (now >= next[0]) {
        next[0] = now + 1 + now / 8;
        if (tolerance.isMetBy(solver.metrics())) {
          solver.cancel();
        }
      }
      return next[0] - now;
    };
  }

  /**
   * Runs to the options' budget or tolerance. The observers must not mind extra calls.
   *
   * @param closely whether to check the tolerance often, off the clock, so that counts of
   *     iterations can be compared
   */
  static RunResult run(
      Solver solver,
      Method asked,
      Advice advice,
      Job job,
      long startNanos,
      List<RunObserver> others,
      boolean closely) {
    double setUp = (System.nanoTime() - startNanos) / 1e9;
    SolverOptions options = advice.options();
    Tolerance tolerance = options.tolerance(advice.problem());
    Arguments.check(
        "--iterations",
        options.budget() >= solver.iteration(),
        options.budget(),
        "at least the checkpoint's " + solver.iteration());
    try (RunProgress progress = new RunProgress(job, solver, advice, !closely)) {
      RunMonitor monitor =
          new RunMonitor(
              job,
              progress,
              closely && !tolerance.isNone()
                  ? Stream.concat(others.stream(), Stream.of(stopAt(tolerance))).toList()
                  : others);
      Outcome outcome = tolerance.run(solver, options.budget() - solver.iteration(), monitor);
      if (closely && outcome.stop() == Stop.CANCELLED) {
        outcome = tolerance.run(solver, 0, _ -> 1);
      }
      double seconds =
          closely ? setUp + solver.stepSeconds() : (System.nanoTime() - startNanos) / 1e9;
      boolean succeeded =
          outcome.stop() == Stop.CONVERGED || (outcome.stop() == Stop.BUDGET && tolerance.isNone());
      return RunResult.of(
          solver, asked, options, outcome, succeeded, seconds, monitor.secondsPerIteration(solver));
    }
  }

  @Override
  public long observe(Solver solver) {
    long now = solver.iteration();
    double pace = secondsPerIteration(solver);
    progress.update(pace);
    // Short gaps early on put a reading near the middle of any run, however short.
    long gap = job.agree(1 + Math.min((now - first) / 8, (long) (UPDATE_SECONDS / pace)));
    for (RunObserver other : others) {
      gap = Math.min(gap, other.observe(solver));
    }
    return gap;
  }

  /** Over the last half of this run, which leaves out the JIT's warm-up. */
  private double secondsPerIteration(Solver solver) {
    long now = solver.iteration();
    first = first < 0 ? now : first;
    readings.add(new Reading(now, solver.stepSeconds()));
    while (readings.size() > 2 && readings.get(1).iteration() <= (first + now) / 2) {
      readings.removeFirst();
    }
    Reading middle = readings.getFirst();
    return (solver.stepSeconds() - middle.seconds()) / (now - middle.iteration());
  }
}
