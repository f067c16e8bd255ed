package org.blocktrack.internal.solver;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongSupplier;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.exchange.Exchange;
import org.jspecify.annotations.Nullable;

/** The loop around the iterations: checks, observers, cancellation and the clock. */
final class RunLoop {
  /** Ranks agree about cancellation about this often. */
  private static final double POLL_NANOS = 2e7;

  private static final long NO_LIMIT = Long.MAX_VALUE;

  private final Session session;
  private final Exchange exchange;
  private final AtomicBoolean cancelled = new AtomicBoolean();
  private volatile long nextLimit = NO_LIMIT;
  private long limit;
  private long began;
  private long stepNanos;

  RunLoop(Session session, Exchange exchange) {
    this.session = session;
    this.exchange = exchange;
  }

  /** For the runs that begin from now on. */
  void limit(long nanos) {
    nextLimit = nanos;
  }

  void startClock() {
    limit = nextLimit;
    began = System.nanoTime();
  }

  private boolean isLate() {
    return limit != NO_LIMIT && System.nanoTime() - began >= limit;
  }

  /**
   * Makes at most so many iterations, once the clock has been started.
   *
   * @param tolerance as a function of the objective, or null for none
   * @param observer returns the iterations until its next call
   */
  Ending run(long iterations, @Nullable DoubleUnaryOperator tolerance, LongSupplier observer) {
    requireOneTolerance(tolerance);
    session.course().gauge().beginRun();
    Course.Stopping stopping = session.course().stopping(tolerance);
    long end = after(iterations);
    long nextObservation = session.course().completed();
    while (true) {
      long now = session.course().completed();
      boolean late = limit != NO_LIMIT && exchange.any(isLate());
      Optional<Ending> ending = stopping.look(now == end || late);
      if (ending.isPresent()) {
        return ending.get();
      }
      if (stopping.reviewed() && session.changesOver()) {
        stopping = session.course().stopping(tolerance);
        continue;
      }
      if (now == end || late) {
        return now != end ? Ending.LATE : tolerance != null ? Ending.SHORT : Ending.DONE;
      }
      if (now == nextObservation) {
        nextObservation = after(Math.max(1, observer.getAsLong()));
      }
      long target = Math.min(end, Math.min(stopping.next(), nextObservation));
      if (anyRankCancels(target)) {
        cancelled.set(false);
        return Ending.CANCELLED;
      }
      advanceTo(target);
    }
  }

  private void requireOneTolerance(@Nullable DoubleUnaryOperator tolerance) {
    if (exchange.size() > 1) {
      // Two values tell a relative tolerance from an absolute one.
      String own =
          tolerance == null ? "" : tolerance.applyAsDouble(1) + " " + tolerance.applyAsDouble(0.5);
      Require.that(
          exchange.allGather(own + (limit == NO_LIMIT)).stream().distinct().count() == 1,
          "The ranks have different tolerances, or only some have a time limit. Give run the same"
              + " arguments on every rank.");
    }
  }

  /** Also refuses ranks that head for different iterations, which would wait for ever. */
  private boolean anyRankCancels(long target) {
    if (exchange.size() == 1) {
      return stopWanted();
    }
    DoubleSummaryStatistics targets =
        Arrays.stream(exchange.allGather(stopWanted() ? -1 : (double) target)).summaryStatistics();
    if (targets.getMin() >= 0 && targets.getMin() != targets.getMax()) {
      throw new IllegalStateException(
          "The ranks would pause at different iterations. Give run the same arguments on every"
              + " rank, and let the observers ask for the same iterations.");
    }
    return targets.getMin() < 0;
  }

  private long after(long iterations) {
    return session.course().completed()
        + Math.min(iterations, Long.MAX_VALUE - session.course().completed());
  }

  private void advanceTo(long target) {
    boolean alone = exchange.size() == 1;
    // Under a time limit, ranks compare their clocks after every iteration.
    long unasked =
        limit != NO_LIMIT ? 0 : (long) (POLL_NANOS / session.parts().resolved().stepNanos());
    long last = alone ? target : Math.min(target, after(1 + unasked));
    long started = System.nanoTime();
    while (session.course().completed() < last
        && !(alone && (stopWanted() || isLate() || session.course().overflowedAlone()))) {
      session.perform();
    }
    stepNanos += System.nanoTime() - started;
  }

  private boolean stopWanted() {
    return cancelled.get() || Thread.currentThread().isInterrupted();
  }

  void cancel() {
    cancelled.set(true);
  }

  double stepSeconds() {
    return stepNanos / 1e9;
  }
}
