package org.blocktrack.internal.solver;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.blocktrack.internal.gradient.Oracle;
import org.blocktrack.internal.gradient.Sampling;
import org.blocktrack.internal.memory.Element;
import org.jspecify.annotations.Nullable;

/**
 * Ends the run of a method that steps. Its checks are dear beside its iterations, so they are
 * spaced out.
 */
final class StoppingRule implements Course.Stopping {

  /** A run has stalled if its bound has not fallen to this share since half its iterations. */
  private static final double PROGRESS = 0.98;

  private static final long EARLIEST_STALL = 2000;

  /** Rounding explains a gradient up to so many times the estimate of its floor. */
  private static final double NEAR_FLOOR = 16;

  private final Iteration iteration;
  private final Divergence divergence;
  private final Monitor monitor;
  private final Fallback fallback;
  private final Element precision;
  private final @Nullable DoubleUnaryOperator tolerance;
  private final CheckSchedule checks;
  private final CheckSchedule guesses;

  private long nextCheck;
  private long nextGuess;
  private long nextWatch;
  private double leastBound = Double.POSITIVE_INFINITY;
  private double leastObjective = Double.POSITIVE_INFINITY;
  private long improvedAt;
  private boolean reviewing;

  /** The tolerance is a function of the objective, or null for none. */
  StoppingRule(Assembly parts, SteppingCourse course, @Nullable DoubleUnaryOperator tolerance) {
    iteration = course.iteration;
    monitor = course.monitor;
    fallback = course.fallback;
    divergence = course.divergence;
    precision = parts.resources().element();
    this.tolerance = tolerance;
    if (tolerance != null) {
      monitor.requireGapBound();
    }
    double stepNanos = parts.resolved().stepNanos();
    boolean unknownCost =
        tolerance != null
            && parts.request().hosted()
            && parts.resolved().sampling().batch() != Sampling.ALL;
    CheckSchedule reckoned = CheckSchedule.of(monitor.checkNanos(tolerance != null), stepNanos);
    checks = unknownCost ? reckoned.forUnknownData() : reckoned;
    guesses = CheckSchedule.of(monitor.guessNanos() + stepNanos / 2, stepNanos);

    scheduleFrom(iteration.completed());
    nextWatch = doublingAfter(iteration.completed());
    if (iteration.completed() == 0 && tolerance != null && parts.mayStartAtTheAnswer()) {
      nextCheck = 0;
    }
  }

  private static long doublingAfter(long iteration) {
    return Math.max(1, 2 * Long.highestOneBit(iteration));
  }

  private void scheduleFrom(long from) {
    Oracle oracle = iteration.oracle();
    nextCheck = oracle.schedulesChecks() ? Long.MAX_VALUE : checks.firstFrom(from);
    if (oracle.schedulesChecks()) {
      nextGuess = oracle.nextExact(from);
    } else if (tolerance == null) {
      nextGuess = Long.MAX_VALUE;
    } else {
      long due = guesses.firstFrom(from);
      nextGuess = monitor.hasShortcut() ? due : oracle.nextExact(due);
    }
  }

  @Override
  public boolean reviewed() {
    return reviewing;
  }

  @Override
  public long next() {
    return Math.min(nextWatch, Math.min(nextCheck, nextGuess));
  }

  @Override
  public Optional<Ending> look(boolean last) {
    long now = iteration.completed();
    boolean guessing = now == nextGuess;
    reviewing = guessing && (iteration.oracle().isDueForCheck() || fallback.isReturning());
    boolean due = last || now == nextCheck || divergence.overflowedAlone() || reviewing;
    Optional<Ending> ending = due || (guessing && looksConverged()) ? check(now) : Optional.empty();
    if ((reviewing || now == 0) && ending.isEmpty()) {
      fallback.review(now);
    }
    if (guessing || now == nextCheck) {
      scheduleFrom(now + 1);
    }
    if (now == nextWatch) {
      divergence.watchGradients();
      nextWatch = doublingAfter(now);
    }
    return ending;
  }

  private boolean looksConverged() {
    return tolerance != null && monitor.looksWithin(tolerance);
  }

  private Optional<Ending> check(long now) {
    if (divergence.hasHappened()) {
      return Optional.of(new Ending(Ending.Reason.DIVERGED, divergence.message()));
    }
    if (tolerance == null) {
      return Optional.empty();
    }
    Measurement measured = monitor.gauge().check();
    // A host's gradient may have no value at the start, and yet have one wherever the run goes.
    if (Double.isNaN(measured.gradientNorm())) {
      return now == 0
          ? Optional.empty()
          : Optional.of(new Ending(Ending.Reason.DIVERGED, divergence.messageOnExactGradient()));
    }
    double wanted = tolerance.applyAsDouble(measured.objective());
    Optional<Ending> ending = Ending.ifConverged(measured, wanted).or(monitor::lackOfOptimum);
    if (ending.isPresent()) {
      return ending;
    }
    if (measured.gapBound() < PROGRESS * leastBound) {
      leastBound = measured.gapBound();
      improvedAt = now;
    }
    leastObjective = Math.min(leastObjective, measured.objective());
    // Far out, any gradient is lost to rounding. What took the run there is then to blame.
    boolean stuck =
        now >= Math.max(EARLIEST_STALL, 2 * improvedAt)
            && measured.objective() <= leastObjective + Math.abs(leastObjective) + wanted;
    return stuck && measured.gradientNorm() <= NEAR_FLOOR * monitor.roundingFloor()
        ? Optional.of(Ending.stalled(now, precision, leastBound))
        : Optional.empty();
  }
}
