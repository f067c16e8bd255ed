package org.blocktrack.internal.solver;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The right to use a solver, which one call has at a time. Another call throws and never waits,
 * since it may come from a callback on which the first one is waiting.
 */
public final class Turn {
  private static final int FREE = 0;
  private static final int TAKEN = 1;
  private static final int CLOSED = 2;
  private static final long NAP_NANOS = 50_000;

  private final AtomicInteger state = new AtomicInteger();
  private final Runnable release;

  /** Calls that run none of the host's code can safely wait for each other. */
  private final Object briefCalls = new Object();

  private @Nullable Thread holder;

  /** The solver's resources are released once it is closed and no call has the turn. */
  public Turn(Runnable release) {
    this.release = release;
  }

  public void take() {
    int found = state.compareAndExchange(FREE, TAKEN);
    if (found != FREE) {
      throw new IllegalStateException(
          found == TAKEN
              ? "The solver is in the middle of another call. A callback or another thread may use"
                  + " only cancel, iteration and latestMetrics; read the rest from an observer."
              : "The solver is closed.");
    }
    holder = Thread.currentThread();
  }

  /** Gives the turn back, if this thread has it. Throws if the solver was closed meanwhile. */
  public void end() {
    if (!Thread.currentThread().equals(holder)) {
      return;
    }
    holder = null;
    if (!state.compareAndSet(TAKEN, FREE)) {
      release.run();
      throw new IllegalStateException(
          "The solver was closed in the middle of this call. To stop a run, use cancel.");
    }
  }

  public <T> T during(Supplier<T> call) {
    take();
    try {
      return call.get();
    } finally {
      end();
    }
  }

  /** The same with no lambda to allocate. */
  public <S, T> void during(BiConsumer<S, T> call, S first, T second) {
    take();
    try {
      call.accept(first, second);
    } finally {
      end();
    }
  }

  /** For a call that runs none of the host's code. */
  public <T> T briefly(Supplier<T> call) {
    synchronized (briefCalls) {
      return during(call);
    }
  }

  /** The same with no lambda to allocate. */
  public <S, T> void briefly(BiConsumer<S, T> call, S first, T second) {
    synchronized (briefCalls) {
      during(call, first, second);
    }
  }

  /** Lets the host's code use the solver in the middle of the call that has the turn. */
  public long lend(LongSupplier hostsCode) {
    end();
    long result = hostsCode.getAsLong();
    // Another thread may have begun to read meanwhile, and a reading ends.
    while (state.compareAndExchange(FREE, TAKEN) != FREE) {
      if (state.get() >= CLOSED) {
        throw new IllegalStateException("The solver is closed.");
      }
      LockSupport.parkNanos(NAP_NANOS);
    }
    holder = Thread.currentThread();
    return result;
  }

  /** If a call has the turn, the release is left to its end. */
  public void close() {
    if (state.getAndUpdate(found -> found | CLOSED) == FREE) {
      release.run();
    }
  }
}
