package org.blocktrack.internal.memory;

import java.lang.foreign.Arena;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/**
 * Counts the pages that are mapped for automatic arenas. The collector frees them, but does not
 * know their size, so it has to be told when they are worth collecting.
 */
public final class CollectedMemory {
  private static final Class<?> AUTOMATIC = Arena.ofAuto().scope().getClass();
  private static final long CLEANING_NANOS = 20_000_000;
  private static final AtomicLong MAPPED = new AtomicLong();
  private static long collectAbove = Runtime.getRuntime().maxMemory();

  private CollectedMemory() {}

  static boolean isAutomatic(Arena arena) {
    return AUTOMATIC.isInstance(arena.scope());
  }

  static void add(long bytes) {
    MAPPED.addAndGet(bytes);
  }

  /** Runs the collector if these bytes would be too many beside those that may be garbage. */
  public static synchronized void makeRoom(long bytes) {
    long before = MAPPED.get();
    if (before == 0 || (before + bytes <= collectAbove && bytes <= MemoryBudget.available())) {
      return;
    }
    System.gc();
    // The pages are freed by another thread, one segment after another.
    do {
      before = MAPPED.get();
      LockSupport.parkNanos(CLEANING_NANOS);
    } while (MAPPED.get() < before);
    collectAbove = Math.max(Runtime.getRuntime().maxMemory(), 2 * (MAPPED.get() + bytes));
  }
}
