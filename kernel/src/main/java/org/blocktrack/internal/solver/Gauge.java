package org.blocktrack.internal.solver;

import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Takes a run's measurements, and remembers the latest and the best. Measuring is collective. */
public final class Gauge {
  private final LongSupplier completed;
  private final Supplier<Measurement> measure;
  private volatile @Nullable Measurement latest;
  private volatile @Nullable Measurement best;
  private long checked = -1;

  Gauge(LongSupplier completed, Supplier<Measurement> measure) {
    this.completed = completed;
    this.measure = measure;
  }

  /** After a change of method. */
  void inherit(Gauge other) {
    latest = other.latest;
    best = other.best;
  }

  public Optional<Measurement> latest() {
    return Optional.ofNullable(latest);
  }

  /** The one with the lowest objective since the last run began. */
  public Optional<Measurement> best() {
    return Optional.ofNullable(best);
  }

  /** Between runs, the host may have changed whatever its objective reads. */
  void beginRun() {
    best = null;
    checked = -1;
  }

  /** A run's own look, which is not repeated within an iteration. */
  Measurement check() {
    Measurement known = latest;
    if (known == null || checked != completed.getAsLong()) {
      known = metrics();
      checked = completed.getAsLong();
    }
    return known;
  }

  /** Always measured anew. */
  public Measurement metrics() {
    Measurement now = measure.get();
    latest = now;
    Measurement before = best;
    if (before == null ? !Double.isNaN(now.objective()) : now.objective() < before.objective()) {
      best = now;
    }
    return now;
  }
}
