package org.blocktrack.internal.memory;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MemoryPoolsTest {
  private static final long GIB = 1L << 30;
  private static final String MOUNT = "sys/fs/cgroup/";

  @TempDir Path root;

  private void write(String file, Object text) throws IOException {
    Files.createDirectories(root.resolve(file).getParent());
    Files.writeString(root.resolve(file), text + "\n");
  }

  @BeforeEach
  void describeTheMachine() throws IOException {
    write("proc/meminfo", "MemTotal: 999999999 kB\nMemAvailable:   " + 64 * GIB / 1024 + " kB");
    write("proc/sys/kernel/hostname", "one");
  }

  private List<Long> freeGibibytes() {
    return new MemoryPools(root).all().stream().map(pool -> pool.freeBytes() / GIB).toList();
  }

  private void joinAJobWhoseLimitIsOnAParent() throws IOException {
    write("proc/self/cgroup", "0::/slurm/job/step/task_0");
    write("proc/self/mountinfo", "30 23 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw");
    write(MOUNT + "slurm/job/step/task_0/memory.max", "max");
    write(MOUNT + "slurm/job/memory.max", 16 * GIB);
    write(MOUNT + "slurm/job/memory.current", 9 * GIB);
    write(
        MOUNT + "slurm/job/memory.stat",
        "anon 1\ninactive_file " + GIB + "\nactive_file " + 4 * GIB);
  }

  @Test
  void aLimitOnAParentCountsAndThePageCacheIsFree() throws IOException {
    joinAJobWhoseLimitIsOnAParent();
    assertEquals(List.of(64L, 12L), freeGibibytes());
  }

  @Test
  void theLowerOfTheTwoLimitsCounts() throws IOException {
    joinAJobWhoseLimitIsOnAParent();
    write(MOUNT + "slurm/job/memory.high", 10 * GIB);
    assertEquals(List.of(64L, 6L), freeGibibytes());
  }

  @Test
  void aLimitOnAddressesCounts() throws IOException {
    write("proc/self/status", "VmSize:\t 1048576 kB");
    write("proc/self/limits", "Max address space         unlimited   unlimited   bytes");
    assertEquals(Long.MAX_VALUE, new MemoryPools(root).freeAddresses());
    write("proc/self/limits", "Max address space         " + 3 * GIB + "   unlimited   bytes");
    assertEquals(2 * GIB, new MemoryPools(root).freeAddresses());
  }

  @Test
  void theFirstVersionIsReadInsideAContainer() throws IOException {
    write("proc/self/cgroup", "4:cpu,memory:/pods/a/inner\n0::/");
    write(
        "proc/self/mountinfo",
        "36 32 0:33 /pods/a /sys/fs/cgroup rw - cgroup cgroup rw,cpu,memory");
    write(MOUNT + "inner/memory.limit_in_bytes", 9223372036854771712L);
    write(MOUNT + "memory.limit_in_bytes", 8 * GIB);
    write(MOUNT + "memory.usage_in_bytes", 3 * GIB);
    write(MOUNT + "memory.stat", "inactive_file 0\ntotal_inactive_file " + GIB);
    assertEquals(List.of(64L, 6L), freeGibibytes());
  }

  @Test
  void eachPoolIsSharedAmongTheRanksThatDrawOnIt() throws IOException {
    joinAJobWhoseLimitIsOnAParent();
    Function<String, List<String>> threeHereAndOneElsewhere =
        mine ->
            List.of(
                mine,
                mine.replace("task_0", "task_1"),
                mine.replace("task_0", "task_2"),
                mine.replaceFirst("one", "two"));
    assertEquals(4 * GIB, MemoryBudget.shareOf(new MemoryPools(root), threeHereAndOneElsewhere));
    write(MOUNT + "slurm/job/step/task_0/memory.max", 5 * GIB);
    assertEquals(4 * GIB, MemoryBudget.shareOf(new MemoryPools(root), threeHereAndOneElsewhere));
    assertEquals(Long.MAX_VALUE, MemoryBudget.shareOf(new MemoryPools(root), List::of));
  }
}
