package org.blocktrack.cli.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.blocktrack.Method;
import org.blocktrack.Metrics;
import org.blocktrack.Outcome;
import org.blocktrack.RunObserver;
import org.blocktrack.Solver;
import org.blocktrack.Stop;
import org.blocktrack.cli.Progress;
import org.blocktrack.cli.data.input.MessageText;

/** Follows a run: shows progress, times its steps, and calls on the observers that it is given. */
final class RunMonitor implements RunObserver {
  static final String ADVICE =
      "Try --method s-diging, or --standardize if the features differ in size, or a wider"
          + " --tolerance.";

  private static final double UPDATE_SECONDS = 0.2;
  private static final double ADVISE_AFTER_SECONDS = 5;
  private static final double FAR = 100;

  private final Job job;
  private final Progress progress;
  private final long budget;
  private final double tolerance;
  private final List<RunObserver> others;

  /** Readings from the middle of the run on. */
  private final List<Reading> readings = new ArrayList<>();

  private boolean advised;
  private long first = -1;
  private double firstBound = Double.NaN;

  private record Reading(long iteration, double seconds) {}

  private RunMonitor(Job job, Progress progress, SolverOptions options, List<RunObserver> others) {
    this.job = job;
    this.progress = progress;
    this.others = others;
    budget = options.budget();
    tolerance = options.tolerance();
  }

  private static RunObserver stopAt(double tolerance) {
    return solver -> {
      if (solver.metrics().gapBound() <= tolerance) {
        solver.cancel();
      }
      return Long.MAX_VALUE;
    };
  }

  /**
   * Runs to the options' budget or tolerance. The observers must not mind extra calls.
   *
   * @param closely whether to check the tolerance at every update, off the clock, so that counts of
   *     iterations can be compared
   */
  static RunResult run(
      Solver solver,
      Method method,
      SolverOptions options,
      Job job,
      long startNanos,
      List<RunObserver> others,
      boolean closely) {
    double setUp = (System.nanoTime() - startNanos) / 1e9;
    Arguments.check(
        "--iterations",
        options.budget() >= solver.iteration(),
        options.budget(),
        "at least the checkpoint's " + solver.iteration());
    try (Progress progress = new Progress(job.err(), method.id())) {
      RunMonitor monitor =
          new RunMonitor(
              job,
              progress,
              options,
              closely && options.tolerance() > 0
                  ? Stream.concat(others.stream(), Stream.of(stopAt(options.tolerance()))).toList()
                  : others);
      Outcome outcome =
          solver.run(options.budget() - solver.iteration(), options.tolerance(), monitor);
      if (closely && outcome.stop() == Stop.CANCELLED) {
        outcome = solver.run(0, options.tolerance());
      }
      double seconds =
          closely ? setUp + solver.stepSeconds() : (System.nanoTime() - startNanos) / 1e9;
      return RunResult.of(
          solver,
          method,
          outcome,
          options.tolerance(),
          seconds,
          monitor.secondsPerIteration(solver));
    }
  }

  @Override
  public long observe(Solver solver) {
    long now = solver.iteration();
    double pace = secondsPerIteration(solver);
    showProgress(solver);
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

  private void showProgress(Solver solver) {
    double fraction = (double) solver.iteration() / budget;
    String note = "iteration " + MessageText.number(solver.iteration());
    double bound = solver.latestMetrics().map(Metrics::gapBound).orElse(Double.NaN);
    if (tolerance > 0 && bound > 0) {
      firstBound = Double.isNaN(firstBound) ? bound : firstBound;
      fraction =
          Math.max(fraction, Math.log(firstBound / bound) / Math.log(firstBound / tolerance));
      note += String.format(Locale.ROOT, ", gap <= %.1e", bound);
      if (!advised && solver.stepSeconds() > ADVISE_AFTER_SECONDS && bound > FAR * tolerance) {
        advised = true;
        progress.close();
        job.warn("the tolerance is still far off. " + ADVICE);
      }
    }
    progress.update(fraction, note);
  }
}
