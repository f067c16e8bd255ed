package org.blocktrack.internal.memory;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** How much memory this process can still take. */
public final class MemoryBudget {
  /** Below this, asking the system costs more than the allocation. */
  private static final long NOT_WORTH_ASKING = 64 << 20;

  private MemoryBudget() {}

  public static long available() {
    // The bean knows a container's limit, but counts the page cache as used.
    var system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    long limit =
        system.getTotalMemorySize() - kilobytes("/proc/self/status", "RssAnon:").orElse(0) * 1024;
    long free = kilobytes("/proc/meminfo", "MemAvailable:").orElse(Long.MAX_VALUE / 1024) * 1024;
    return Math.max(0, Math.min(limit, free));
  }

  public static void require(double bytes, String what, String mend) {
    if (bytes > NOT_WORTH_ASKING && bytes > available()) {
      throw new IllegalArgumentException(
          what
              + " needs "
              + format(bytes)
              + " of memory, and "
              + format((double) available())
              + " is available. "
              + mend);
    }
  }

  static String format(double bytes) {
    return String.format(Locale.ROOT, "%.2f GB", bytes / 1e9);
  }

  private static OptionalLong kilobytes(String file, String key) {
    try (Stream<String> lines = Files.lines(Path.of(file))) {
      return lines
          .filter(line -> line.startsWith(key))
          .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
          .findFirst();
    } catch (IOException notLinux) {
      return OptionalLong.empty();
    }
  }
}
