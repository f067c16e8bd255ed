package org.blocktrack.internal.simd;

import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Has the vector loops compiled while their plain forms do the work. It starts once those have
 * taken a good part of what compiling would, so a short run never pays for it. It takes the busiest
 * loop first, and ends when every loop that has been used is done.
 *
 * <p>It has a daemon thread if the host has asked for threads. Otherwise it takes turns with the
 * host's own calls.
 */
public final class WarmUp {
  private static final long NANOS_BEFORE_THREAD = 150_000_000;
  private static final long NANOS_BEFORE_TURNS = 400_000_000;
  private static final ReentrantLock LOCK = new ReentrantLock();

  private static volatile boolean threadAllowed;
  private static volatile boolean running;

  /** Threads may miss each other's updates of these three, which only delays the warm-up. */
  private static boolean takingTurns;

  private static long nextTurn;
  private static long plainNanos;

  private static @Nullable Exercise current;
  private static boolean profiled;

  private WarmUp() {}

  public static void allowThread() {
    threadAllowed = true;
  }

  /** Whether loops are still being handed over. Until then, times are not those of a warm JVM. */
  public static boolean running() {
    return running;
  }

  /** Every call of a loop comes here, with the time of its plain form if it takes that. */
  static void note(long nanos) {
    if (nanos > 0) {
      plainNanos += nanos;
      if (plainNanos > (threadAllowed ? NANOS_BEFORE_THREAD : NANOS_BEFORE_TURNS) && !running) {
        start();
      }
    }
    if (takingTurns) {
      takeTurn();
    }
  }

  private static synchronized void start() {
    if (!running) {
      running = true;
      nextTurn = System.nanoTime();
      // Until the thread has started, in case it cannot.
      takingTurns = true;
      if (threadAllowed) {
        Thread thread = new Thread(null, WarmUp::finish, "warm-up-of-blocktrack", 0, false);
        thread.setDaemon(true);
        thread.start();
        takingTurns = false;
      }
    }
  }

  /** The host keeps at least a third of the time. */
  private static void takeTurn() {
    long start = System.nanoTime();
    if (start - nextTurn >= 0 && LOCK.tryLock()) {
      try {
        long rest = advance();
        long end = System.nanoTime();
        nextTurn = end + Math.max(rest, (end - start) / 2);
      } finally {
        LOCK.unlock();
      }
    }
  }

  /** Hands over every loop that has been used, and names those that had to stay plain. */
  public static List<String> finish() {
    LOCK.lock();
    try {
      do {
        LockSupport.parkNanos(advance());
      } while (current != null);
      return Handover.all().stream().flatMap(Handover::uncompiled).toList();
    } finally {
      LOCK.unlock();
    }
  }

  /** Makes one burst of calls, and returns the nanoseconds to wait before the next. */
  private static long advance() {
    Exercise exercise = current;
    current = null;
    try {
      if (exercise != null && !exercise.burst()) {
        current = exercise;
        return exercise.restNanos();
      }

      current = next();
      return 0;
    } finally {
      if (current == null) {
        plainNanos = 0;
        takingTurns = false;
        running = false;
      }
    }
  }

  private static @Nullable Exercise next() {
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
    if (busiest != null && !profiled) {
      profiled = true;
      return Exercise.ofChecks();
    }
    return busiest == null ? null : busiest.exercise(chosen);
  }
}
