package org.blocktrack;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.internal.simd.WarmUp;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ReproducibilityTest {
  /** Prints the backend and a digest of the state after a short run, cold and then warm. */
  static final class Digest {
    public static void main(String[] args) {
      for (Precision precision : Precision.values()) {
        SolverBuilder builder =
            Solver.builder(Problems.logistic(60, 70), Network.ring(5)).precision(precision).seed(7);
        System.out.println(
            "cold " + precision + " " + Arrays.hashCode(Problems.stateAfter(builder, 20)));
        assertTrue(args.length == 0 || WarmUp.finish().isEmpty());
        System.out.println(
            "warm " + precision + " " + Arrays.hashCode(Problems.stateAfter(builder, 20)));
      }
      System.out.println(Backend.current());
    }
  }

  private static List<String> digests(String output, String temperature) {
    return output
        .lines()
        .filter(line -> line.startsWith(temperature))
        .map(line -> line.substring(temperature.length()))
        .toList();
  }

  @Test
  @Tag("slow")
  void coldAndWarmJvmsGiveTheSameBits() throws Exception {
    String compiled = Jvm.run(Digest.class.getName(), Jvm.SIMD, "warm");
    assertEquals(2, digests(compiled, "cold").size(), compiled);
    assertEquals(digests(compiled, "cold"), digests(compiled, "warm"));
  }

  @Test
  @Tag("slow")
  void interpretedVectorsGiveThemToo() throws Exception {
    String compiled = Jvm.run(Digest.class.getName(), Jvm.SIMD, "warm");
    assertEquals(2, digests(compiled, "warm").size(), compiled);
    int bits = Backend.current().vectorBits();
    List<String> flags =
        List.of(
            "-Xint",
            "-Dblocktrack.loops=vector",
            "-Dblocktrack.backend=" + (bits == 0 ? "scalar" : bits));
    String interpreted =
        Jvm.run(Digest.class.getName(), Stream.concat(Jvm.SIMD.stream(), flags.stream()).toList());
    assertEquals(digests(compiled, "warm"), digests(interpreted, "cold"));
  }

  @Test
  @Tag("slow")
  void fallingBackToScalarIsNeverSilent() throws Exception {
    String noModule = Jvm.run(Digest.class.getName(), List.of());
    assertTrue(
        noModule.contains("slower scalar backend: the JVM was started without --add-modules"),
        noModule);
    assertFalse(noModule.contains("restricted method"), noModule);
    String noJit =
        Jvm.run(
            Digest.class.getName(),
            Stream.concat(Jvm.SIMD.stream(), Stream.of("-XX:TieredStopAtLevel=3")).toList());
    assertTrue(noJit.contains("slower scalar backend: the optimising JIT is off"), noJit);
  }

  @ParameterizedTest
  @EnumSource
  void threadsAndReadingChangeNoBit(Method method) {
    SolverBuilder builder =
        Solver.builder(Problems.logistic(500, 1100), Network.grid(5))
            .method(method)
            .precision(Precision.FLOAT);
    int iterations = method == Method.NETWORK_DANE || method == Method.ADMM ? 2 : 12;
    double[] alone = Problems.stateAfter(builder, iterations);
    try (Solver solver = builder.threads(3).build()) {
      assertTrue(solver.threads() > 1);
      runWhileReading(solver, iterations);
      assertArrayEquals(alone, Problems.state(solver, 5));
    }
  }

  /**
   * The state outgrows the cache, so sparse gradients follow each agent's mixing; dense ones do
   * not.
   */
  @ParameterizedTest
  @EnumSource(names = {"DRBSGT", "S_DIGING", "AUG_DGM", "DSGD"})
  void gradientsTakenDuringMixingAreThoseTakenAfterIt(Method method) {
    double[][] rows = Problems.rows(96, 6001, 0.01);
    int[][] ladder =
        IntStream.range(0, 90)
            .mapToObj(e -> new int[] {e / 2, e / 2 + 1 + e % 2 * 2})
            .toArray(int[][]::new);
    for (Network network : List.of(Network.ring(48), Network.undirected(48, ladder))) {
      Function<Boolean, SolverBuilder> builder =
          sparse ->
              Solver.builder(
                      Objective.logistic(
                          Problems.samples(Arena.ofAuto(), rows, Storage.FLOAT, sparse), 0.1),
                      network)
                  .method(method)
                  .engine(Engine.EAGER)
                  .batch(2)
                  .steps(Steps.constant(0.5));
      double[] fused = Problems.stateAfter(builder.apply(true), 4);
      assertArrayEquals(Problems.stateAfter(builder.apply(false), 4), fused, 1e-14);
      assertArrayEquals(fused, Problems.stateAfter(builder.apply(true).threads(2), 4));
    }
  }

  @Test
  void readingTheDeferredEngineChangesNoBit() {
    SolverBuilder builder =
        Solver.builder(Problems.sparseLogistic(60, 900, 0.05), Network.ring(5))
            .blocks(300)
            .engine(Engine.DEFERRED);
    try (Solver solver = builder.threads(2).build()) {
      runWhileReading(solver, 150);
      assertArrayEquals(Problems.stateAfter(builder.threads(1), 150), Problems.state(solver, 5));
    }
  }

  private static void runWhileReading(Solver solver, int iterations) {
    solver.run(
        iterations,
        0,
        running -> {
          assertTrue(running.metrics().objective() > 0);
          Problems.state(running, 5);
          return 5;
        });
  }

  @Test
  void theSeedMatters() {
    SolverBuilder builder = Solver.builder(Problems.logistic(60, 70), Network.ring(5));
    assertFalse(
        Arrays.equals(
            Problems.stateAfter(builder.seed(1), 3), Problems.stateAfter(builder.seed(2), 3)));
  }
}
