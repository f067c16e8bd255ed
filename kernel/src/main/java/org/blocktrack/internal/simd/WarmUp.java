package org.blocktrack.internal.simd;

import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Has the vector loops compiled while their plain forms do the work. It starts once those have
 * taken about what compiling would, so a short run never pays for it. It takes the busiest loop
 * first, and leaves out those that are no longer called.
 *
 * <p>It has a daemon thread while a solver is open whose host has asked for threads. Otherwise it
 * takes turns with the host's own calls.
 */
public final class WarmUp {
  private static final long NANOS_BEFORE_THREAD = 300_000_000;
  private static final long NANOS_BEFORE_TURNS = 400_000_000;

  /** About what compiling a loop takes from the run, once the Vector API is loaded. */
  private static final long NANOS_WORTH_A_LOOP = 10_000_000;

  private static final long RECENT_NANOS = 30_000_000;
  private static final long PATIENCE_NANOS = 4_000_000_000L;
  private static final long LAST_PATIENCE_NANOS = 30_000_000_000L;
  private static final ReentrantLock LOCK = new ReentrantLock();

  /** The open solvers whose hosts have asked for threads. */
  private static volatile int hosts;

  private static volatile @Nullable Thread thread;
  private static volatile boolean running;

  /** Threads may miss each other's updates of these three, which only delays the warm-up. */
  private static boolean takingTurns;

  private static long nextTurn;
  private static long plainNanos;

  private static @Nullable Exercise current;

  private WarmUp() {}

  public static synchronized void allowThread() {
    hosts++;
    if (takingTurns) {
      startThread();
    }
  }

  /** The thread ends with the last such solver, since its host may then unload these classes. */
  public static void withdrawThread() {
    Thread last;
    synchronized (WarmUp.class) {
      last = --hosts == 0 ? thread : null;
      thread = hosts == 0 ? null : thread;
    }
    try {
      if (last != null) {
        last.join();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Whether loops are still being handed over. Until then, times are not those of a warm JVM. */
  public static boolean running() {
    return running;
  }

  /** The loops that keep their plain form, because the JIT did not compile the other in time. */
  public static List<String> uncompiled() {
    return Loop.all().stream().filter(Loop::hasFailed).map(loop -> loop.name).toList();
  }

  /** After a loop's plain form has taken so long. */
  static void note(Loop loop, long nanos) {
    plainNanos += nanos;
    if (!running
        && loop.plainNanos() > NANOS_WORTH_A_LOOP
        && plainNanos > (hosts > 0 ? NANOS_BEFORE_THREAD : NANOS_BEFORE_TURNS)) {
      start();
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
      if (hosts > 0) {
        startThread();
      }
    }
  }

  private static void startThread() {
    Thread own = new Thread(null, () -> complete(false), "warm-up-of-blocktrack", 0, false);
    own.setDaemon(true);
    thread = own;
    own.start();
    takingTurns = false;
  }

  /** The host keeps at least a third of the time. */
  private static void takeTurn() {
    long start = System.nanoTime();
    if (start - nextTurn >= 0 && LOCK.tryLock()) {
      try {
        long rest = advance(false);
        long end = System.nanoTime();
        nextTurn = end + Math.max(rest, (end - start) / 2);
      } finally {
        LOCK.unlock();
      }
    }
  }

  /** Hands over every loop that has been used, and names those that had to stay plain. */
  public static List<String> finish() {
    complete(true);
    return uncompiled();
  }

  private static void complete(boolean all) {
    LOCK.lock();
    try {
      do {
        LockSupport.parkNanos(advance(all));
      } while (current != null && (all || Thread.currentThread().equals(thread)));
    } finally {
      // An exercise that is left over goes on when plain loops run again.
      running = false;
      LOCK.unlock();
    }
  }

  /** Makes one burst of calls, and returns the nanoseconds to wait before the next. */
  private static long advance(boolean all) {
    Exercise exercise = current;
    current = null;
    try {
      if (exercise != null && (all || !isOvertaken(exercise.loop)) && !exercise.burst()) {
        current = exercise;
        return exercise.restNanos();
      }
      Loop next = busiest(all);
      current =
          next == null ? null : new Exercise(next, all ? LAST_PATIENCE_NANOS : PATIENCE_NANOS);
      return 0;
    } finally {
      if (current == null) {
        takingTurns = false;
        running = false;
      }
    }
  }

  /** Whether its part of the run is over, and other loops are waiting. */
  private static boolean isOvertaken(Loop loop) {
    return System.nanoTime() - loop.lastUse() > RECENT_NANOS && busiest(false) != null;
  }

  private static @Nullable Loop busiest(boolean all) {
    Loop busiest = null;
    long most = all ? -1 : NANOS_WORTH_A_LOOP;
    long now = System.nanoTime();
    for (Loop loop : Loop.all()) {
      if (loop.isWaiting()
          && loop.plainNanos() > most
          && (all || now - loop.lastUse() < RECENT_NANOS)) {
        most = loop.plainNanos();
        busiest = loop;
      }
    }
    return busiest;
  }
}
