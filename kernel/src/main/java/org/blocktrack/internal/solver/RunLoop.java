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

  private final Session session;
  private final Exchange exchange;
  private final AtomicBoolean cancelled = new AtomicBoolean();
  private long stepNanos;

  RunLoop(Session session, Exchange exchange) {
    this.session = session;
    this.exchange = exchange;
  }

  /**
   * Makes at most so many iterations.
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
      Optional<Ending> ending = stopping.look(now == end);
      if (ending.isPresent()) {
        return ending.get();
      }
      if (stopping.reviewed() && session.changesOver()) {
        stopping = session.course().stopping(tolerance);
        continue;
      }
      if (now == end) {
        return new Ending(
            Ending.Reason.BUDGET,
            "Stopped at iteration "
                + now
                + (tolerance != null ? ", before reaching the tolerance." : "."));
      }
      if (now == nextObservation) {
        nextObservation = after(Math.max(1, observer.getAsLong()));
      }
      long target = Math.min(end, Math.min(stopping.next(), nextObservation));
      if (anyRankCancels(target)) {
        cancelled.set(false);
        return new Ending(Ending.Reason.CANCELLED, "Cancelled at iteration " + now + ".");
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
          exchange.allGather(own).stream().distinct().count() == 1,
          "The ranks have different tolerances. Give run the same arguments on every rank.");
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
    long last =
        alone
            ? target
            : Math.min(
                target, after(1 + (long) (POLL_NANOS / session.parts().resolved().stepNanos())));
    long started = System.nanoTime();
    while (session.course().completed() < last
        && !(alone && (stopWanted() || session.course().overflowedAlone()))) {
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
