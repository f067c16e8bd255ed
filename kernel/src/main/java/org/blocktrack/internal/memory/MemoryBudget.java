package org.blocktrack.internal.memory;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;

/** How much memory this process can still take. */
public final class MemoryBudget {
  /** Until requests add up to this, asking the system costs more than the allocations. */
  private static final long NOT_WORTH_ASKING = 64 << 20;

  private static final MemoryPools POOLS = new MemoryPools(Path.of("/"));
  private static final AtomicLong UNASKED = new AtomicLong();

  /** The most that this process may hold, where others of its job draw on the same memory. */
  private static volatile long share = Long.MAX_VALUE;

  private MemoryBudget() {}

  public static long available() {
    return Math.min(freePages(), POOLS.freeAddresses());
  }

  private static long freePages() {
    List<MemoryPools.Pool> pools = POOLS.all();
    long free =
        pools.isEmpty() && ModuleLayer.boot().findModule("jdk.management").isPresent()
            ? ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize()
            : Long.MAX_VALUE;
    for (MemoryPools.Pool pool : pools) {
      free = Math.min(free, pool.freeBytes());
    }

    return share == Long.MAX_VALUE ? free : Math.clamp(share - POOLS.ownBytes(), 0, free);
  }

  /**
   * Divides what is free among the processes of a job, which all call this together.
   *
   * @param allGather gives every process's text for this one's
   */
  public static void shareAmong(Function<String, List<String>> allGather) {
    share = shareOf(POOLS, allGather);
  }

  static long shareOf(MemoryPools pools, Function<String, List<String>> allGather) {
    // Read before the exchange, so that no process has begun to load its data.
    List<MemoryPools.Pool> all = pools.all();
    String host = pools.hostName() + ":";
    List<Path> neighbours =
        allGather.apply(host + pools.ownFolder()).stream()
            .filter(place -> place.startsWith(host))
            .map(place -> Path.of(place.substring(host.length())))
            .toList();
    long least = Long.MAX_VALUE;
    for (MemoryPools.Pool pool : all) {
      long sharers = neighbours.stream().filter(own -> own.startsWith(pool.folder())).count();
      if (sharers > 1) {
        least = Math.min(least, pools.ownBytes() + pool.freeBytes() / sharers);
      }
    }
    return least;
  }

  public static void stopSharing() {
    share = Long.MAX_VALUE;
  }

  public static String hostName() {
    return POOLS.hostName();
  }

  public static boolean hasRoomFor(double bytes) {
    return bytes <= NOT_WORTH_ASKING || bytes <= available();
  }

  public static void require(double bytes, String what, String mend) {
    if (bytes > NOT_WORTH_ASKING || UNASKED.addAndGet((long) bytes) > NOT_WORTH_ASKING) {
      require(bytes, available(), what, mend);
      UNASKED.set(0);
    }
  }

  /** For memory that has its addresses already. */
  static void requirePages(long bytes, String what, String mend) {
    if (bytes > 0) {
      require((double) bytes, freePages(), what, mend);
    }
  }

  private static void require(double bytes, long available, String what, String mend) {
    if (bytes > available) {
      throw new IllegalArgumentException(
          "%s %s of memory, and %s is available%s. %s"
              .formatted(
                  what,
                  format(bytes),
                  format((double) available),
                  share != Long.MAX_VALUE ? " to each rank on this machine" : "",
                  mend));
    }
  }

  static String format(double bytes) {
    return String.format(Locale.ROOT, "%.2f GB", bytes / 1e9);
  }
}
