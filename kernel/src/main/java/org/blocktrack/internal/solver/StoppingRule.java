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
  private final Assembly parts;
  private final CheckSchedule checks;
  private final CheckSchedule guesses;

  private @Nullable DoubleUnaryOperator tolerance;
  private long origin;
  private long nextCheck;
  private long nextGuess;
  private long nextWatch;
  private double leastBound;
  private double leastObjective;
  private long improvedAt;
  private boolean reviewing;

  StoppingRule(Assembly parts, SteppingCourse course, boolean seeksTolerance) {
    this.parts = parts;
    iteration = course.iteration;
    monitor = course.monitor;
    fallback = course.fallback;
    divergence = course.divergence;
    precision = parts.resources().element();
    if (seeksTolerance) {
      monitor.requireGapBound();
    }
    double stepNanos = parts.resolved().stepNanos();
    boolean unknownCost =
        seeksTolerance
            && parts.request().hosted()
            && parts.resolved().sampling().batch() != Sampling.ALL;
    CheckSchedule reckoned = CheckSchedule.of(monitor.checkNanos(seeksTolerance), stepNanos);
    checks = unknownCost ? reckoned.forUnknownData() : reckoned;
    guesses = CheckSchedule.of(monitor.guessNanos() + stepNanos / 2, stepNanos);
  }

  /** Starts a run. The tolerance is a function of the objective, or null for none. */
  StoppingRule begin(@Nullable DoubleUnaryOperator wanted) {
    long now = iteration.completed();
    tolerance = wanted;
    origin = parts.steps().origin();
    leastBound = Double.POSITIVE_INFINITY;
    leastObjective = Double.POSITIVE_INFINITY;
    improvedAt = origin;
    scheduleFrom(now);
    nextWatch = doublingAfter(now);
    if (now == origin && wanted != null && (now > 0 || parts.mayStartAtTheAnswer())) {
      nextCheck = now;
    }
    return this;
  }

  private long doublingAfter(long now) {
    return origin + Math.max(1, 2 * Long.highestOneBit(now - origin));
  }

  private void scheduleFrom(long from) {
    Oracle oracle = iteration.oracle();
    nextCheck =
        oracle.schedulesChecks() ? Long.MAX_VALUE : origin + checks.firstFrom(from - origin);
    if (oracle.schedulesChecks()) {
      nextGuess = oracle.nextExact(from);
    } else if (tolerance == null) {
      nextGuess = Long.MAX_VALUE;
    } else {
      long due = origin + guesses.firstFrom(from - origin);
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
    if ((reviewing || now == origin) && ending.isEmpty()) {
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
    Optional<Ending> converged = Ending.ifConverged(measured, wanted);
    Optional<Ending> ending = converged.isPresent() ? converged : monitor.lackOfOptimum();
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
        now - origin >= Math.max(EARLIEST_STALL, 2 * (improvedAt - origin))
            && measured.objective() <= leastObjective + Math.abs(leastObjective) + wanted;
    return stuck && measured.gradientNorm() <= NEAR_FLOOR * monitor.roundingFloor()
        ? Optional.of(Ending.stalled(now, precision, leastBound))
        : Optional.empty();
  }
}
