package org.blocktrack;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class MemoryTest {
  private static final int SEGMENT = 32 << 20;

  private static long megabytes(String key) throws IOException {
    return Files.readAllLines(Path.of("/proc/self/status")).stream()
            .filter(line -> line.startsWith(key))
            .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
            .sum()
        / 1024;
  }

  static final class SmallJvm {
    public static void main(String[] args) throws IOException {
      try (Arena arena = Arena.ofConfined()) {
        long before = megabytes("RssAnon");
        OffHeap.allocate(arena, 2L * SEGMENT);
        assertTrue(megabytes("RssAnon") - before >= 64, "The guard cannot see these pages.");
      }
      for (int round = 0; round < 30; round++) {
        OffHeap.allocate(Arena.ofAuto(), SEGMENT);
      }
      assertTrue(megabytes("VmHWM") < 480, "Half of the garbage was held at once.");
      Problems.assertRefused(
          "MaxDirectMemorySize", () -> Samples.dense(new double[1000][1000], new double[1000]));
      System.out.println("done");
    }
  }

  @Test
  @Tag("slow")
  void memoryIsCountedCollectedAndRefusedByName() throws Exception {
    List<String> flags =
        Stream.concat(Jvm.SIMD.stream(), Stream.of("-Xmx64m", "-XX:MaxDirectMemorySize=1m"))
            .toList();
    assertTrue(Jvm.run(SmallJvm.class.getName(), flags).contains("done"));
  }

  /** Newton's method would keep 56 MB of these rows on the heap. */
  static final class ManyRows {
    public static void main(String[] args) {
      Arena arena = Arena.global();
      Samples samples =
          Samples.dense(
              arena.allocate(1_000_000).fill((byte) 1),
              Storage.UNSIGNED_BYTE,
              1,
              arena.allocate(8_000_000));
      try (Solver solver =
          Solver.builder(Objective.squared(samples, 0.1), Network.ring(5))
              .method(Method.AUTO)
              .build()) {
        System.out.println(solver.methodReason());
      }
    }
  }

  @Test
  @Tag("slow")
  void autoRulesOutAMethodThatTheHeapCannotHold() throws Exception {
    String printed = Jvm.run(ManyRows.class.getName(), List.of("-Xmx64m"));
    assertTrue(printed.contains("Newton's method would need a larger Java heap"), printed);
  }

  static final class Truncation {
    public static void main(String[] args) throws IOException {
      for (int features : new int[] {3, 100, 700}) {
        try (Arena arena = Arena.ofShared();
            FileChannel file =
                FileChannel.open(
                    Path.of(args[0]), StandardOpenOption.READ, StandardOpenOption.WRITE)) {
          MemorySegment values =
              file.map(FileChannel.MapMode.READ_WRITE, 0, 8L * 500 * features, arena);
          Samples samples =
              Samples.dense(values, Storage.DOUBLE, features, arena.allocate(8 * 500));
          try (Solver solver =
              Solver.builder(Objective.squared(samples, 0.1), Network.ring(5)).build()) {
            AllocationTest.assertSettlesAtZeroBytes(solver::step, 300);
            file.truncate(0);
            assertThrows(InternalError.class, () -> solver.run(1000));
          }
        }
      }
      System.out.println("survived");
    }
  }

  @Test
  @Tag("slow")
  void aMappedFileThatIsCutShortThrowsFromCompiledLoops(@TempDir Path folder) throws Exception {
    List<String> flags =
        Stream.concat(
                Jvm.SIMD.stream(),
                Stream.of("-XX:-CreateCoredumpOnCrash", "-XX:ErrorFile=" + folder.resolve("crash")))
            .toList();
    String file = Files.createFile(folder.resolve("rows")).toString();
    assertTrue(Jvm.run(Truncation.class.getName(), flags, file).contains("survived"));
  }
}
