package org.blocktrack.internal.memory;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What Linux says of the memory that this process draws on: the machine's, and that of each control
 * group above it. Slurm, for one, puts its limit on a parent of the process's own group.
 *
 * @param root where /proc and /sys are
 */
record MemoryPools(Path root) {
  /** The first version of control groups writes "no limit" as a number above this. */
  private static final long UNLIMITED = 1L << 62;

  /**
   * Memory that processes compete for.
   *
   * @param folder the control group's; the root for the machine
   */
  record Pool(Path folder, long freeBytes) {}

  /** This process's control group, below the folder where its hierarchy is mounted. */
  private record Group(Path mount, Path folder, boolean unified) {}

  /** Empty on other systems. */
  List<Pool> all() {
    List<Pool> pools = new ArrayList<>();
    long machine = number(lines(root.resolve("proc/meminfo")), "MemAvailable:");
    if (machine > 0) {
      pools.add(new Pool(root, machine * 1024));
    }
    group().ifPresent(group -> addLimits(group, pools));
    return pools;
  }

  private static void addLimits(Group group, List<Pool> pools) {
    boolean unified = group.unified();
    for (Path folder = group.folder();
        folder != null && folder.startsWith(group.mount());
        folder = folder.getParent()) {
      // Above memory.high a process is not killed, but it is all but stopped.
      long limit =
          unified
              ? Math.min(limit(folder, "memory.max"), limit(folder, "memory.high"))
              : limit(folder, "memory.limit_in_bytes");
      if (limit < UNLIMITED) {
        long used =
            number(lines(folder.resolve(unified ? "memory.current" : "memory.usage_in_bytes")), "");
        List<String> kinds = lines(folder.resolve("memory.stat"));
        String prefix = unified ? "" : "total_";
        long cached =
            number(kinds, prefix + "active_file ")
                + number(kinds, prefix + "inactive_file ")
                + number(kinds, "slab_reclaimable ");
        pools.add(new Pool(folder, Math.max(0, limit - Math.max(0, used - cached))));
      }
    }
  }

  private static long limit(Path folder, String file) {
    long bytes = number(lines(folder.resolve(file)), "");
    return bytes > 0 ? bytes : UNLIMITED;
  }

  /** What ulimit -v leaves to this process. */
  long freeAddresses() {
    long limit = number(lines(root.resolve("proc/self/limits")), "Max address space");
    return limit == 0
        ? Long.MAX_VALUE
        : Math.max(0, limit - 1024 * number(lines(root.resolve("proc/self/status")), "VmSize:"));
  }

  /** The folder of this process's own group, or else the root. */
  Path ownFolder() {
    return group().map(Group::folder).orElse(root);
  }

  String hostName() {
    return String.join("", lines(root.resolve("proc/sys/kernel/hostname")));
  }

  /** The bytes that this process holds, apart from files. */
  long ownBytes() {
    return 1024 * number(lines(root.resolve("proc/self/status")), "RssAnon:");
  }

  /** Where both versions are mounted, the memory controller belongs to the first if it says so. */
  private Optional<Group> group() {
    Optional<Group> found = Optional.empty();
    for (String line : lines(root.resolve("proc/self/cgroup"))) {
      String[] parts = line.split(":", 3);
      if (parts.length == 3 && namesMemory(parts[1])) {
        return mounted(parts[2], false);
      }
      if (parts.length == 3 && parts[1].isEmpty()) {
        found = mounted(parts[2], true);
      }
    }
    return found;
  }

  private Optional<Group> mounted(String path, boolean unified) {
    for (String line : lines(root.resolve("proc/self/mountinfo"))) {
      if (line.contains(unified ? " - cgroup2 " : " - cgroup ")) {
        String[] fields = line.split(" ", -1);
        if (unified || namesMemory(fields[fields.length - 1])) {
          // A container may see only its own part of the hierarchy.
          Path visible = Path.of(fields[3]);
          Path own = Path.of(path);
          Path mount = root.resolve(fields[4].substring(1));
          boolean below = own.startsWith(visible) && !path.contains("..");
          return Optional.of(
              new Group(mount, below ? mount.resolve(visible.relativize(own)) : mount, unified));
        }
      }
    }
    return Optional.empty();
  }

  private static boolean namesMemory(String controllers) {
    return List.of(controllers.split(",", -1)).contains("memory");
  }

  /** The number on the first line that starts with the key, or 0. */
  private static long number(List<String> lines, String key) {
    for (String line : lines) {
      if (line.startsWith(key)) {
        String digits = line.substring(key.length()).strip().split(" ", 2)[0];
        return digits.isEmpty() || !Character.isDigit(digits.charAt(0))
            ? 0
            : Long.parseUnsignedLong(digits);
      }
    }
    return 0;
  }

  private static List<String> lines(Path file) {
    try {
      return Files.readAllLines(file, StandardCharsets.ISO_8859_1);
    } catch (IOException absent) {
      return List.of();
    }
  }
}
