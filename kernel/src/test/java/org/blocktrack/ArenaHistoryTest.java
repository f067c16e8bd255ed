package org.blocktrack;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Every kind of arena and segment in one JVM, with no flag but the module. A loop that the JIT
 * cannot keep compiled allocates, so zero bytes shows that there is no cliff without timing
 * anything.
 */
@Tag("slow")
class ArenaHistoryTest {
  private static final int AGENTS = 6;
  private static final int FEATURES = 203;

  @ParameterizedTest
  @ValueSource(
      strings = {"confined shared mapped-confined automatic", "mapped global confined shared"})
  void everyOrderEndsCompiledWithTheSameBits(String kinds) throws Exception {
    String output =
        Jvm.run(
            ArenaHistoryTest.class.getName(),
            List.of("--add-modules=jdk.incubator.vector"),
            kinds.split(" ", -1));
    List<String> digests = output.lines().filter(line -> line.startsWith("digest")).toList();
    assertEquals(4, digests.size(), output);
    assertEquals(1, Set.copyOf(digests).size(), output);
  }

  /** Every kind of state with every kind of gradient, in the vector loops. */
  static final class MixedKinds {
    public static void main(String[] args) {
      try (Arena confined = Arena.ofConfined()) {
        List<Arena> kinds = List.of(Arena.global(), confined, new Mapping(Arena.global()));
        Set<Integer> digests = new HashSet<>();
        for (Arena state : kinds) {
          for (Arena gradients : kinds) {
            digests.add(pass(state, gradients, _ -> {}));
          }
        }
        System.out.println("digests " + digests.size());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"--enable-native-access=ALL-UNNAMED", "-Xshare:auto"})
  void aPassTakesAnyMixOfKinds(String flag) throws Exception {
    List<String> flags =
        List.of("--add-modules=jdk.incubator.vector", "-Dblocktrack.loops=vector", flag);
    assertTrue(Jvm.run(MixedKinds.class.getName(), flags).contains("digests 1"));
  }

  /** The arenas last as long as this JVM. */
  @SuppressWarnings("MustBeClosedChecker")
  public static void main(String[] kinds) {
    sliceHeapSegments();
    for (String kind : kinds) {
      Arena arena =
          switch (kind) {
            case "confined", "mapped-confined" -> Arena.ofConfined();
            case "automatic" -> Arena.ofAuto();
            case "global" -> Arena.global();
            default -> Arena.ofShared();
          };
      Arena memory = kind.startsWith("mapped") ? new Mapping(arena) : arena;
      System.out.println(
          "digest "
              + pass(memory, memory, step -> AllocationTest.assertSettlesAtZeroBytes(step, 1000))
              + " "
              + solve(memory, false)
              + " "
              + solve(memory, true));
      sliceHeapSegments();
    }
  }

  /** Fills the JDK's own profiles with other kinds of segment. */
  private static void sliceHeapSegments() {
    List<MemorySegment> onHeap =
        List.of(MemorySegment.ofArray(new double[9]), MemorySegment.ofArray(new long[9]));
    for (int access = 0; access < 100_000; access++) {
      onHeap.get(access % 2).asSlice(8, 16).asSlice(8, 8, 1).set(JAVA_DOUBLE, 0, access);
    }
  }

  private static int pass(Arena state, Arena gradients, Consumer<Runnable> afterwards) {
    SplittableRandom random = new SplittableRandom(1);
    MemorySegment[] matrices = new MemorySegment[3];
    Arrays.setAll(
        matrices,
        index ->
            (index < 2 ? state : gradients)
                .allocateFrom(JAVA_DOUBLE, random.doubles(AGENTS * FEATURES).toArray()));
    try (TrackingPass pass =
        TrackingPass.over(
            Network.grid(AGENTS), Precision.DOUBLE, FEATURES, matrices[0], matrices[1])) {
      pass.apply(matrices[2], matrices[2], 0.1);
      int digest = Arrays.hashCode(matrices[0].toArray(JAVA_DOUBLE));
      afterwards.accept(() -> pass.apply(matrices[2], matrices[2], 0.1));
      return digest;
    }
  }

  private static int solve(Arena arena, boolean sparse) {
    Samples samples =
        Problems.samples(arena, Problems.rows(60, FEATURES, 0.3), Storage.DOUBLE, sparse);
    SolverBuilder builder = Solver.builder(Objective.logistic(samples, 0.1), Network.ring(AGENTS));
    try (Solver solver = builder.build()) {
      AllocationTest.assertSettlesAtZeroBytes(solver::step, 1000);
    }
    return Arrays.hashCode(Problems.stateAfter(builder, 20));
  }

  /** Allocates by mapping temporary files. */
  private record Mapping(Arena owner) implements Arena {
    @Override
    public MemorySegment allocate(long bytes, long alignment) {
      try (FileChannel file =
          FileChannel.open(
              Files.createTempFile("blocktrack", ".rows"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE)) {
        return file.map(FileChannel.MapMode.READ_WRITE, 0, bytes, owner);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public MemorySegment.Scope scope() {
      return owner.scope();
    }

    @Override
    public void close() {
      owner.close();
    }
  }
}
