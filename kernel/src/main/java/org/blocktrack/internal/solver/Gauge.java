package org.blocktrack.internal.solver;

import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Takes a run's measurements, and remembers the latest and the best for any thread. Measuring is
 * collective.
 */
public final class Gauge {
  private final LongSupplier completed;
  private final Consumer<Measurement> measure;
  private final Measurement now = new Measurement();
  private final Measurement latest = new Measurement();
  private final Measurement best = new Measurement();
  private boolean hasLatest;
  private boolean hasBest;
  private long checked = -1;

  /** The second argument fills in all but the iteration. */
  Gauge(LongSupplier completed, Consumer<Measurement> measure) {
    this.completed = completed;
    this.measure = measure;
  }

  /** After a change of method. */
  synchronized void inherit(Gauge other) {
    latest.copyFrom(other.latest);
    best.copyFrom(other.best);
    hasLatest = other.hasLatest;
    hasBest = other.hasBest;
  }

  /** After a change of the problem. */
  synchronized void forget() {
    hasLatest = false;
    beginRun();
  }

  public synchronized Optional<Measurement> latest() {
    return Optional.of(new Measurement().copyFrom(latest)).filter(_ -> hasLatest);
  }

  /** The one with the lowest objective since the last run began. */
  public synchronized Optional<Measurement> best() {
    return Optional.of(new Measurement().copyFrom(best)).filter(_ -> hasBest);
  }

  /** Between runs, the host may have changed whatever its objective reads. */
  synchronized void beginRun() {
    hasBest = false;
    checked = -1;
  }

  /**
   * A run's own look, which is not repeated within an iteration. It lasts until the next
   * measurement.
   */
  Measurement check() {
    if (checked != completed.getAsLong()) {
      take();
      checked = completed.getAsLong();
    }
    return now;
  }

  /** Always measured anew. */
  public Measurement metrics() {
    take();
    return new Measurement().copyFrom(now);
  }

  private void take() {
    now.iteration = completed.getAsLong();
    measure.accept(now);
    synchronized (this) {
      latest.copyFrom(now);
      hasLatest = true;
      if (hasBest ? now.objective < best.objective : !Double.isNaN(now.objective)) {
        best.copyFrom(now);
        hasBest = true;
      }
    }
  }
}
