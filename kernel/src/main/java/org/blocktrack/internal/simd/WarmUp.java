package org.blocktrack.internal.simd;

import java.util.concurrent.atomic.AtomicBoolean;

/**
 * A daemon thread that has the vector loops compiled while their plain forms do the work. It starts
 * once those have taken about as long as compiling would, so a short run never pays for it. It
 * takes the busiest loop first, and ends when every loop that has been used is done.
 */
public final class WarmUp {
  private static final long WORTH_COMPILING_NANOS = 150_000_000;
  private static final AtomicBoolean RUNNING = new AtomicBoolean();

  /** Since the last warm-up. Threads may lose each other's updates, which only delays the next. */
  private static long plainNanos;

  private static boolean profiled;
  private static boolean allCompiled = true;

  private WarmUp() {}

  /** Whether loops are still being handed over. Until then, times are not those of a warm JVM. */
  public static boolean running() {
    return RUNNING.get();
  }

  static void notePlainWork(long nanos) {
    plainNanos += nanos;
    if (plainNanos > WORTH_COMPILING_NANOS
        && !RUNNING.get()
        && RUNNING.compareAndSet(false, true)) {
      Thread thread = new Thread(null, WarmUp::run, "warm-up-of-blocktrack", 0, false);
      thread.setDaemon(true);
      thread.start();
    }
  }

  private static void run() {
    try {
      finish();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      RUNNING.set(false);
    }
  }

  /** Hands over every loop that has been used. False if any has had to keep its plain form. */
  public static synchronized boolean finish() throws InterruptedException {
    while (warmUpBusiest()) {
      plainNanos = 0;
    }
    return allCompiled;
  }

  private static boolean warmUpBusiest() throws InterruptedException {
    Handover busiest = null;
    Loop chosen = Loop.MIX;
    long most = 0;
    for (Handover handover : Handover.all()) {
      for (Loop loop : Loop.values()) {
        if (handover.waitingNanos(loop) > most) {
          most = handover.waitingNanos(loop);
          busiest = handover;
          chosen = loop;
        }
      }
    }
    if (busiest == null) {
      return false;
    }
    if (!profiled) {
      Exercise.profileChecks();
      profiled = true;
    }
    allCompiled &= busiest.warmUp(chosen);
    return true;
  }
}
