package org.blocktrack.cli.command;

import java.util.Locale;
import java.util.Optional;
import org.blocktrack.Ability;
import org.blocktrack.Method;
import org.blocktrack.Metrics;
import org.blocktrack.Solver;
import org.blocktrack.cli.Progress;
import org.blocktrack.model.internal.fit.Tolerance;
import org.blocktrack.model.internal.text.MessageText;

/** Tells the user how far a run has come, how long it should take, and what would be far sooner. */
final class RunProgress implements AutoCloseable {
  private static final double ADVISE_AFTER_SECONDS = 2;
  private static final double LONG_WAIT_SECONDS = 5;

  /** The automatic choice needs a few dozen passes over the data, and seldom hundreds. */
  private static final double MANY_PASSES = 500;

  /** If the run's own checks are rarer than this, it is measured in between. */
  private static final long BLIND_NANOS = 1_000_000_000;

  /** Those measurements take at most one part in so many of the time. */
  private static final int MEASURING_PARTS = 30;

  private final Runner runner;
  private final Solver solver;
  private final Progress progress;
  private final Forecast forecast;
  private final long startNanos = System.nanoTime();

  private boolean advised;
  private long lastMeasured = -1;
  private long measureAtNanos = startNanos + BLIND_NANOS;
  private long measuringNanos;
  private double firstBound = Double.NaN;

  RunProgress(Runner runner, Solver solver) {
    this.runner = runner;
    this.solver = solver;
    progress = new Progress(runner.job().err(), solver.method().id());
    forecast = new Forecast(solver.steps().at(1) < solver.steps().at(0));
  }

  /** Collective. */
  void update(double secondsPerIteration) {
    long now = solver.iteration();
    long budget = runner.options().budget();
    Tolerance tolerance = runner.tolerance();
    double fraction = (double) now / budget;
    double left = (double) (budget - now);
    String note = "iteration " + MessageText.number(now);
    if (!tolerance.isNone()) {
      // Asking the other ranks would take longer than a Newton step's own messages.
      boolean asks = solver.method() != Method.NEWTON || runner.job().ranks().size() == 1;
      Metrics metrics = (asks ? recentMetrics() : solver.latestMetrics()).orElse(null);
      double work = asks ? solver.gradientWork() : 0;
      left = Double.NaN;
      if (metrics != null && metrics.gapBound() > 0) {
        double bound = metrics.gapBound();
        double wanted = tolerance.applyAsDouble(metrics.objective());
        firstBound = Double.isNaN(firstBound) ? bound : firstBound;
        fraction = Math.max(fraction, Math.log(firstBound / bound) / Math.log(firstBound / wanted));
        note +=
            String.format(
                Locale.ROOT, ", gap %s %.1e", metrics.gapIsEstimated() ? "about" : "<=", bound);
        forecast.add(metrics.iteration(), bound);
        left = forecast.iterationsLeft(wanted, now).orElse(Double.NaN);
        // A block's gradient counts as its share of the work, but reads whole rows.
        int share = solver.method().has(Ability.BLOCK_GRADIENTS) ? solver.blocks() : 1;
        double passes = work * share / runner.problem().dataset().summary().rows();
        adviseIfSlow(left, secondsPerIteration, left * passes / now);
        left = forecast.isTelling() ? Math.min(left, (double) (budget - now)) : Double.NaN;
      }
    }
    double seconds = left * secondsPerIteration;
    progress.update(
        fraction,
        Double.isNaN(seconds) ? note : note + ", " + Forecast.duration(seconds) + " left");
  }

  private Optional<Metrics> recentMetrics() {
    long before = System.nanoTime();
    boolean fresh = solver.latestMetrics().map(Metrics::iteration).orElse(-1L) > lastMeasured;
    if (runner.job().agree(!fresh && before > measureAtNanos ? 1 : 0) == 1) {
      solver.metrics();
      measuringNanos = System.nanoTime() - before;
      fresh = true;
    }
    if (fresh) {
      lastMeasured = solver.latestMetrics().orElseThrow().iteration();
      measureAtNanos = System.nanoTime() + Math.max(BLIND_NANOS, MEASURING_PARTS * measuringNanos);
    }
    return solver.latestMetrics();
  }

  private void adviseIfSlow(double left, double secondsPerIteration, double passesLeft) {
    double allowed = (double) (runner.options().budget() - solver.iteration());
    double secondsLeft = Math.min(left, allowed) * secondsPerIteration;
    if (!advised
        && !runner.comparing()
        && System.nanoTime() - startNanos > ADVISE_AFTER_SECONDS * 1e9
        && secondsLeft > LONG_WAIT_SECONDS
        && passesLeft > MANY_PASSES) {
      String wait =
          !forecast.isTelling()
              ? "the bound on the gap is hardly falling. "
              : left > allowed
                  ? "at this rate the iterations run out before the tolerance, in "
                      + Forecast.duration(secondsLeft)
                      + ". "
                  : "at this rate the tolerance is " + Forecast.duration(secondsLeft) + " away. ";
      progress.close();
      runner.job().warn(wait + runner.advice().forALongWait(solver));
      advised = true;
    }
  }

  @Override
  public void close() {
    progress.close();
  }
}
