package org.blocktrack;

import static org.blocktrack.Problems.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.blocktrack.internal.rule.Feature;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class CheckpointTest {
  @TempDir Path folder;

  static SolverBuilder builder() {
    return Solver.builder(Problems.sparseLogistic(40, 30, 0.3), Network.ring(4))
        .precision(Precision.FLOAT);
  }

  static Stream<Object[]> runs() {
    return Stream.concat(
        Stream.of(Method.values()).map(method -> new Object[] {method, Engine.EAGER}),
        Stream.of(Method.values())
            .filter(
                method ->
                    method != Method.AUTO && method.definition().takes(Feature.DEFERRED_ENGINE))
            .map(method -> new Object[] {method, Engine.DEFERRED}));
  }

  private Path saved(SolverBuilder builder, long iterations) {
    Path path = folder.resolve("run");
    try (Solver solver = builder.build()) {
      solver.run(iterations);
      solver.save(path);
    }
    return path;
  }

  @ParameterizedTest
  @MethodSource("runs")
  void aResumedRunEndsOnTheSameBits(Method method, Engine engine) {
    double[] unbroken = Problems.stateAfter(builder().method(method).engine(engine), 1100);
    Path path = saved(builder().method(method).engine(engine), 7);
    assertArrayEquals(
        unbroken, Problems.stateAfter(builder().method(method).threads(2).resume(path), 1093));
  }

  @ParameterizedTest
  @EnumSource(names = {"DRBSGT", "ACC_VR", "AUTO"})
  void scalingChebyshevMixingAndEvenedBlocksAreKept(Method method) throws IOException {
    Supplier<SolverBuilder> builder =
        () -> {
          SolverBuilder mixed =
              Solver.builder(Problems.inUnits(200, 0.1, 1, 30, 1e3, 0.01, 5), Network.ring(7))
                  .method(method)
                  .chebyshev(3);
          return method.usesBlocks() ? mixed.blocks(2).evenBlocks() : mixed;
        };
    Path path = saved(builder.get(), 17);
    assertEquals(
        method == Method.DRBSGT ? 2 : 3, ByteBuffer.wrap(Files.readAllBytes(path)).getInt(8));
    assertArrayEquals(
        Problems.stateAfter(builder.get(), 90),
        Problems.stateAfter(builder.get().resume(path), 73));
    assertRefused("chebyshev was 3 and is now 2", builder.get().chebyshev(2).resume(path)::build);
  }

  @Test
  void anAutomaticRunResumesWithTheMethodThatWasSavedAndStopsAlike() {
    try (Solver resumed =
        builder().method(Method.AUTO).resume(saved(builder().method(Method.DIGING), 3)).build()) {
      assertEquals(Method.DIGING, resumed.method());
    }
    try (Solver unbroken = builder().method(Method.AUTO).build();
        Solver resumed =
            builder().method(Method.AUTO).resume(saved(builder().method(Method.AUTO), 1)).build()) {
      assertEquals(unbroken.run(10_000, 1e-9).message(), resumed.run(10_000, 1e-9).message());
      assertEquals(unbroken.rounds(), resumed.rounds());
      assertEquals(unbroken.numbersSent(), resumed.numbersSent());
    }
  }

  @Test
  void aHostsRandomStreamIsKept() {
    Objective noisy =
        Objective.of(
                8,
                request ->
                    request.set(request.from(), request.x(0) + request.random().nextGaussian()))
            .withCurvature(1, 2);
    Supplier<SolverBuilder> builder = () -> Solver.builder(noisy, Network.ring(3));
    assertArrayEquals(
        Problems.stateAfter(builder.get(), 20),
        Problems.stateAfter(builder.get().resume(saved(builder.get(), 5)), 15));
  }

  @Test
  void aResumedRunStopsWhereAnUnbrokenOneDoes() {
    try (Solver unbroken = builder().build();
        Solver resumed = builder().resume(saved(builder(), 3)).build()) {
      assertEquals(Stop.CONVERGED, unbroken.run(1_000_000, 1e-4).stop());
      assertEquals(Stop.CONVERGED, resumed.run(1_000_000, 1e-4).stop());
      assertEquals(unbroken.iteration(), resumed.iteration());
    }
  }

  @Test
  void damageIsRefusedAndLeftAlone() throws IOException {
    Path path = saved(builder(), 5);
    byte[] good = Files.readAllBytes(path);
    SolverBuilder resuming = builder().resume(path);
    for (int at = 0; at < good.length; at += 13) {
      byte[] flipped = good.clone();
      flipped[at] ^= 4;
      for (byte[] bad : List.of(flipped, Arrays.copyOf(good, at))) {
        Files.write(path, bad);
        assertRefused("damaged", resuming::build);
        assertArrayEquals(bad, Files.readAllBytes(path));
      }
    }
  }

  @Test
  void anotherRunsCheckpointIsRefusedByName() {
    Path path = saved(builder(), 5);
    assertRefused("seed was 0 and is now 1", builder().seed(1).resume(path)::build);
    assertRefused("batch was 100 and is now 5", builder().batch(5).resume(path)::build);
    assertRefused("step was default", builder().steps(Steps.constant(1)).resume(path)::build);
    assertRefused("engine was eager", builder().engine(Engine.DEFERRED).resume(path)::build);

    Objective otherData = Problems.sparseLogistic(40, 30, 0.31);
    assertRefused(
        "data was checksum",
        Solver.builder(otherData, Network.ring(4)).precision(Precision.FLOAT).resume(path)::build);
  }

  @Test
  void aFailedMoveLeavesNoDraft() throws IOException {
    Path path = Files.createDirectories(folder.resolve("run/in the way")).getParent();
    try (Solver solver = builder().build()) {
      assertThrows(UncheckedIOException.class, () -> solver.save(path));
    }
    assertFalse(Files.exists(folder.resolve("run.partial")));
  }

  @Test
  void aSaveKeepsTheModeAndWorksOnAnInterruptedThread() throws IOException {
    Path path = saved(builder(), 5);
    Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rw-r-----"));
    try (Solver solver = builder().build()) {
      Thread.currentThread().interrupt();
      solver.save(path);
    } finally {
      assertTrue(Thread.interrupted());
    }
    assertEquals("rw-r-----", PosixFilePermissions.toString(Files.getPosixFilePermissions(path)));
    try (Solver solver = builder().resume(path).build()) {
      assertEquals(0, solver.iteration());
    }
  }

  @Test
  void aFailedWriteLeavesTheLastGoodFile() throws IOException {
    Path path = saved(builder(), 5);
    byte[] good = Files.readAllBytes(path);
    Files.createDirectory(folder.resolve("run.partial"));
    try (Solver solver = builder().build()) {
      assertThrows(UncheckedIOException.class, () -> solver.save(path));
    }
    assertArrayEquals(good, Files.readAllBytes(path));
  }
}
