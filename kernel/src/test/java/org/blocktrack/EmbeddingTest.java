package org.blocktrack;

import static org.blocktrack.Problems.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.internal.memory.Element;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class EmbeddingTest {
  private static final int N = 40;
  private static final Network RING = Network.ring(5);

  private static double exact(int agent, double[] x, double[] gradient) {
    Arrays.setAll(gradient, j -> (1 + j % 3) * (x[j] - agent));
    return IntStream.range(0, x.length).mapToDouble(j -> gradient[j] * (x[j] - agent) / 2).sum();
  }

  private static Objective host() {
    return Objective.of(N, Problems::separableGradient)
        .withCurvature(1, 3)
        .withExact(EmbeddingTest::exact);
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"S_DIGING", "DRBSGT", "DSGD", "CHOCO", "NEWTON"})
  void callbacksReachTheOptimum(Method method) {
    try (Solver solver = Solver.builder(host(), RING).method(method).fullBatch().build()) {
      assertEquals(Stop.CONVERGED, solver.run(100_000, 1e-16).stop());
      assertEquals(2, solver.mean()[N - 1], 1e-8);
    }
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"S_DIGING", "NETWORK_DANE", "ADMM", "NEWTON"})
  void askAndTellMakeTheCallbacksIterates(Method method) {
    try (Solver solver =
        Solver.builder(Objective.external(N).withCurvature(1, 3), RING).method(method).build()) {
      while (solver.iteration() < 30) {
        solver.ask().forEach(Problems::separableGradient);
        solver.tell();
      }
      assertArrayEquals(
          Problems.stateAfter(Solver.builder(host(), RING).method(method), 30),
          Problems.state(solver, 5));
    }
  }

  @Test
  void theFusedPassMakesDsgtsIterates() {
    for (Network network : List.of(RING, Network.complete(5))) {
      try (Arena arena = Arena.ofConfined();
          Solver solver =
              Solver.builder(host(), network)
                  .method(Method.DSGT)
                  .steps(Steps.constant(0.1))
                  .build()) {
        MemorySegment[] matrices =
            Stream.generate(() -> arena.allocate(ValueLayout.JAVA_DOUBLE, 5 * N))
                .limit(4)
                .toArray(MemorySegment[]::new);
        MemorySegment x = matrices[0];
        try (TrackingPass pass = TrackingPass.over(network, Precision.DOUBLE, N, x, matrices[1])) {
          for (int k = 0; k < 25; k++) {
            for (int at = 0; at < 5 * N; at++) {
              int agent = at / N;
              Element.DOUBLE.set(
                  matrices[2 + k % 2], at, (1 + at % N % 3) * (Element.DOUBLE.get(x, at) - agent));
            }
            pass.apply(matrices[2 + k % 2], matrices[3 - k % 2], 0.1);
          }
        }
        solver.run(25);
        assertArrayEquals(
            Arrays.copyOf(Problems.state(solver, 5), 5 * N),
            x.toArray(ValueLayout.JAVA_DOUBLE),
            1e-14);
      }
    }
  }

  @Test
  void everyWayToReadThePointAgreesOnBothEngines() {
    BlockGradient coupled =
        request -> {
          for (int j = request.from(); j < request.to(); j++) {
            double own = Element.DOUBLE.get(request.pointBlock(), j - request.from());
            double far = request.x((j + 17) % N) + Element.DOUBLE.get(request.point(), (j + 5) % N);
            Element.DOUBLE.set(
                request.gradient(),
                j - request.from(),
                own + far / 10 - request.random().nextDouble());
          }
        };
    SolverBuilder builder =
        Solver.builder(Objective.of(N, coupled), RING).blocks(20).steps(Steps.constant(0.1));
    assertArrayEquals(
        Problems.stateAfter(builder.engine(Engine.EAGER), 300),
        Problems.stateAfter(builder.engine(Engine.DEFERRED), 300),
        1e-12);
  }

  @Test
  void sayingWhatIsReadLetsAutoDefer() {
    Objective wide = Objective.of(200_000, Problems::separableGradient).withCurvature(1, 3);
    try (Solver unsaid = Solver.builder(wide, RING).build();
        Solver said = Solver.builder(wide.withReadsOutsideBlock(0), RING).build()) {
      assertEquals(Engine.EAGER, unsaid.engine());
      assertEquals(Engine.DEFERRED, said.engine());
    }
  }

  private static long workers() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("blocktrack-"))
        .count();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aCallbacksExceptionReachesTheCallerAndLeaksNothing(int threads) {
    Problems.letWorkersStart();
    AtomicInteger calls = new AtomicInteger();
    AtomicReference<MemorySegment> lent = new AtomicReference<>();
    RuntimeException failure = new IllegalStateException("the host's own");
    BlockGradient failing =
        request -> {
          lent.set(request.gradient());
          if (calls.incrementAndGet() > 23) {
            throw failure;
          }
        };
    SolverBuilder builder =
        Solver.builder(Objective.of(N, failing), RING).steps(Steps.constant(1)).threads(threads);
    try (Solver solver = builder.build()) {
      assertEquals(threads - 1, workers());
      assertSame(failure, assertThrows(RuntimeException.class, () -> solver.run(100)));
      assertTrue(
          assertThrows(IllegalStateException.class, solver::mean)
              .getMessage()
              .contains("exception"));
    }
    assertFalse(lent.get().scope().isAlive());
    assertSame(failure, assertThrows(RuntimeException.class, builder::build));
    assertFalse(lent.get().scope().isAlive());
    assertEquals(0, workers());
  }

  @Test
  void useAfterCloseThrows() {
    Solver solver = Solver.builder(host(), RING).build();
    solver.close();
    solver.close();
    for (Runnable use :
        List.<Runnable>of(
            solver::step,
            solver::mean,
            solver::metrics,
            solver::tell,
            () -> solver.x(0),
            () -> solver.run(1))) {
      assertEquals(
          "The solver is closed.",
          assertThrows(IllegalStateException.class, use::run).getMessage());
    }
  }

  @Test
  @SuppressWarnings("MustBeClosedChecker")
  void closingTheSamplesEarlyThrows() {
    Arena arena = Arena.ofShared();
    Samples samples = Problems.samples(arena, Problems.rows(30, N, 0.5), Storage.FLOAT, false);
    try (Solver solver = Solver.builder(Objective.logistic(samples, 0.1), RING).build()) {
      arena.close();
      assertThrows(IllegalStateException.class, solver::step);
    }
  }

  @Test
  void aMappedFileIsUsedInPlace(@TempDir Path folder) throws IOException {
    try (Arena arena = Arena.ofShared()) {
      Samples samples =
          Problems.samples(arena, Problems.rows(30, N, 0.5), Storage.UNSIGNED_BYTE, false);
      Path file =
          Files.write(
              folder.resolve("rows"), samples.data().values().toArray(ValueLayout.JAVA_BYTE));
      try (FileChannel channel = FileChannel.open(file)) {
        MemorySegment mapped = channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), arena);
        Samples inPlace =
            Samples.dense(mapped, Storage.UNSIGNED_BYTE, N, samples.data().labels().values())
                .scaled(1 / 255.0);
        assertEquals(mapped.address(), inPlace.data().values().address());
        assertArrayEquals(
            Problems.stateAfter(Solver.builder(Objective.logistic(samples, 0.1), RING), 10),
            Problems.stateAfter(Solver.builder(Objective.logistic(inPlace, 0.1), RING), 10));
      }
    }
  }

  @Test
  void aCancelledRunCanGoOn() throws InterruptedException {
    try (Solver solver = Solver.builder(host(), RING).build()) {
      Thread other = new Thread(solver::cancel);
      Outcome outcome =
          solver.run(
              Long.MAX_VALUE,
              0,
              _ -> {
                other.start();
                return Long.MAX_VALUE;
              });
      other.join();
      assertEquals(Stop.CANCELLED, outcome.stop());
      assertEquals(Stop.BUDGET, solver.run(10).stop());
      assertArrayEquals(
          Problems.stateAfter(Solver.builder(host(), RING), solver.iteration()),
          Problems.state(solver, 5));
    }
  }

  @Test
  void idleWorkersSleep() throws InterruptedException {
    Problems.letWorkersStart();
    try (Solver solver = Solver.builder(host(), RING).threads(2).build()) {
      solver.run(10);
      Thread worker =
          Thread.getAllStackTraces().keySet().stream()
              .filter(thread -> thread.getName().equals("blocktrack-1"))
              .findAny()
              .orElseThrow();
      for (int patience = 0;
          patience < 6000 && worker.getState() != Thread.State.WAITING;
          patience++) {
        Thread.sleep(10);
      }
      assertEquals(Thread.State.WAITING, worker.getState());
    }
  }

  @Test
  void settingsThatDoNotFitAreRefusedWithTheMend() {
    Objective data = Problems.logistic(30, N);
    assertRefused(
        "These can: atc, push-pull, g-push-pull, block-sonata, s-ab, diging, dsgd, r-fast, newton.",
        Solver.builder(data, Network.directedRing(4))::build);
    assertRefused("varies in time", Solver.builder(data, RING.alternating(2))::build);
    assertRefused("These can: block-sonata", Solver.builder(data.withL1(1), RING)::build);
    assertRefused(
        "cannot work in blocks", Solver.builder(data, RING).method(Method.DSGT).blocks(2)::build);
    assertRefused(
        "not diging",
        Solver.builder(data, RING).method(Method.DIGING).engine(Engine.DEFERRED)::build);
    assertRefused("withCurvature", Solver.builder(Objective.external(N), RING)::build);
    assertRefused(
        "as it needs the rows", Solver.builder(host(), RING).method(Method.S_DIGING)::build);
    assertRefused(
        "start of agent 0 has 1", Solver.builder(data, RING).start(_ -> new double[1])::build);
    assertRefused("from 1 to the 40", () -> Solver.builder(data, RING).blocks(N + 1));
    assertRefused(
        "GB is available",
        Solver.builder(Objective.external(2_000_000_000), Network.ring(600))
                .steps(Steps.constant(1))
            ::build);
    assertRefused(
        "own rows",
        Solver.builder(data, Network.ring(2))
                .script(Script.empty().withBatches(new int[][][] {{{29}, {29}}}))
            ::build);
  }

  @Test
  void badSamplesAreRefusedByRow() {
    assertRefused(
        "Row 1 has a value",
        () -> Samples.dense(new double[][] {{1}, {Double.NaN}}, new double[2]));
    assertRefused(
        "Row 1 has 2 features", () -> Samples.dense(new double[][] {{1}, {1, 2}}, new double[2]));
    assertRefused(
        "Row 0 has the label 0.0",
        () -> Objective.logistic(Samples.dense(new double[][] {{1}}, new double[1]), 1));
    assertRefused(
        "native or mapped",
        () ->
            Samples.dense(
                MemorySegment.ofArray(new float[1]),
                Storage.FLOAT,
                1,
                MemorySegment.ofArray(new double[1])));
    Arena arena = Arena.ofAuto();
    assertRefused(
        "Sparse row 0 is out of order",
        () ->
            Samples.sparse(
                arena.allocateFrom(ValueLayout.JAVA_LONG, 0, 2),
                arena.allocateFrom(ValueLayout.JAVA_INT, 1, 1),
                arena.allocate(2),
                Storage.UNSIGNED_BYTE,
                3,
                arena.allocate(8)));
  }
}
