package org.blocktrack.internal.solver;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongSupplier;
import org.blocktrack.internal.exchange.Exchange;

/** The loop around the iterations: checks, observers, cancellation and the clock. */
public final class RunLoop {
  /** Ranks agree about cancellation about this often. */
  private static final double POLL_NANOS = 2e7;

  private final Exchange exchange;
  private final double expectedStepNanos;
  private final Iteration iteration;
  private final Monitor monitor;
  private final Runnable step;
  private final AtomicBoolean cancelled = new AtomicBoolean();
  private long stepNanos;

  /** The step makes one iteration. */
  public RunLoop(Assembly parts, Runnable step) {
    exchange = parts.resources().exchange();
    expectedStepNanos = parts.resolved().stepNanos();
    iteration = parts.iteration();
    monitor = parts.monitor();
    this.step = step;
  }

  /** A tolerance of 0 is none. The observer returns the iterations until its next call. */
  public Ending run(long iterations, double tolerance, LongSupplier observer) {
    boolean seeking = tolerance > 0;
    if (seeking) {
      monitor.requireGapBound();
    }
    CheckSchedule checks = CheckSchedule.of(monitor.checkNanos(seeking), expectedStepNanos);
    long end = after(iterations);
    long nextCheck = checks.firstFrom(iteration.completed());
    long nextObservation = iteration.completed();
    while (true) {
      long now = iteration.completed();
      if (now == nextCheck || now == end || monitor.overflowedAlone()) {
        if (monitor.diverged()) {
          return new Ending(Ending.Reason.DIVERGED, monitor.divergence());
        }
        if (seeking && monitor.metrics().gapBound() <= tolerance) {
          return new Ending(
              Ending.Reason.CONVERGED, "Reached the tolerance at iteration " + now + ".");
        }
        nextCheck = checks.firstFrom(now + 1);
      }
      if (now == end) {
        return new Ending(
            Ending.Reason.BUDGET,
            "Stopped at iteration " + now + (seeking ? ", before reaching the tolerance." : "."));
      }
      if (now == nextObservation) {
        nextObservation = after(Math.max(1, observer.getAsLong()));
      }
      if (exchange.max(stopWanted() ? 1 : 0) > 0) {
        cancelled.set(false);
        return new Ending(Ending.Reason.CANCELLED, "Cancelled at iteration " + now + ".");
      }
      advanceTo(Math.min(end, Math.min(nextCheck, nextObservation)));
    }
  }

  private long after(long iterations) {
    return iteration.completed() + Math.min(iterations, Long.MAX_VALUE - iteration.completed());
  }

  private void advanceTo(long target) {
    boolean alone = exchange.size() == 1;
    long last =
        alone ? target : Math.min(target, after(1 + (long) (POLL_NANOS / expectedStepNanos)));
    long started = System.nanoTime();
    while (iteration.completed() < last
        && !(alone && (stopWanted() || monitor.overflowedAlone()))) {
      step.run();
    }
    stepNanos += System.nanoTime() - started;
  }

  private boolean stopWanted() {
    return cancelled.get() || Thread.currentThread().isInterrupted();
  }

  public void cancel() {
    cancelled.set(true);
  }

  public double stepSeconds() {
    return stepNanos / 1e9;
  }
}
