package org.blocktrack;

import static org.blocktrack.Problems.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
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

class RealLinksTest {
  private static final int FEATURES = 36;
  private static final Objective LOGISTIC = Problems.logistic(120, FEATURES);
  private static final Network RING = Network.ring(6);

  @TempDir Path folder;

  private static SolverBuilder builder(Method method) {
    return Solver.builder(LOGISTIC, RING).method(method);
  }

  static Stream<Method> methodsThatBearFailures() {
    return Stream.of(Method.values())
        .filter(
            method -> method == Method.AUTO || method.definition().takes(Feature.LINK_FAILURES));
  }

  @ParameterizedTest
  @MethodSource("methodsThatBearFailures")
  void defaultStepsAllowForFailingLinks(Method method) {
    double tolerance = method == Method.DRBSGT || method == Method.DSGD ? 1e-3 : 1e-9;
    for (Network network :
        List.of(RING, Network.complete(4), Network.directedRing(3), RING.alternating(2))) {
      SolverBuilder builder =
          Solver.builder(LOGISTIC, network).method(method).fullBatch().linkFailures(0.6);
      if (method == Method.AUTO
          || (method.definition().networks().objection(network.topology()).isEmpty()
              && (network.agents() != 3 || method.definition().networks().mayBeUnbalanced()))) {
        Problems.iterationsTo(tolerance, builder);
      }
    }
  }

  /** One agent has all the curvature, which is the worst case for links that are seldom up. */
  @Test
  void seldomContactsDoNotBlowUp() {
    Objective unlike =
        Objective.squared(Samples.dense(new double[][] {{5}, {0.01}}, new double[] {1, 9}), 0.003);
    Problems.iterationsTo(
        1e-9, Solver.builder(unlike, Network.ring(2)).method(Method.AUG_DGM).linkFailures(0.98));
  }

  @ParameterizedTest
  @EnumSource(names = {"R_FAST", "ADMM", "AUTO"})
  void lostMessagesLeaveTheLimitExact(Method method) {
    Problems.iterationsTo(1e-20, builder(method).messageLoss(0.5));
  }

  @Test
  void runningSumsLoseNothingInFloat() {
    try (Solver solver =
        builder(Method.R_FAST)
            .messageLoss(0.3)
            .precision(Precision.FLOAT)
            .batch(2)
            .steps(Steps.diminishing(400, 400))
            .build()) {
      solver.run(100_000);
      assertTrue(solver.metrics().gapBound() < 1e-4, solver.metrics().toString());
    }
    Problems.iterationsTo(
        1e-11, builder(Method.R_FAST).messageLoss(0.3).precision(Precision.FLOAT));
  }

  static Stream<Compression> compressions() {
    return Stream.of(
        Compression.top(2),
        Compression.random(4),
        Compression.quantize(2),
        Compression.quantize(16));
  }

  @ParameterizedTest
  @MethodSource("compressions")
  void compressionLeavesBeerExactAndChocoConverging(Compression compression) {
    for (Network network :
        List.of(Network.complete(4), Network.of(new double[][] {{0.05, 0.95}, {0.95, 0.05}}))) {
      SolverBuilder builder = Solver.builder(LOGISTIC, network).compression(compression);
      Problems.iterationsTo(1e-18, builder.method(Method.AUTO));
      Problems.iterationsTo(1e-3, builder.method(Method.CHOCO).fullBatch());
    }
  }

  @Test
  void localStepsSaveRounds() {
    Objective flat =
        Objective.logistic(
            Problems.samples(
                Arena.ofAuto(), Problems.rows(30, FEATURES, 0.5), Storage.FLOAT, false),
            1e-3);
    SolverBuilder builder = Solver.builder(flat, Network.complete(4));
    try (Solver skipping = builder.method(Method.PROXSKIP).build()) {
      assertEquals(Stop.CONVERGED, skipping.run(1_000_000, 1e-9).stop());
      assertTrue(
          3 * skipping.rounds()
              < Problems.iterationsTo(1e-9, builder.method(Method.EXACT_DIFFUSION)));
      assertEquals(
          skipping.localSteps(),
          (double) skipping.iteration() / skipping.rounds(),
          skipping.localSteps() / 4);
      assertEquals(skipping.rounds() * 12.0 * FEATURES * Double.BYTES, skipping.bytesSent());
    }
  }

  @Test
  void anAgentGoesAwayAndComesBack() {
    LinkSchedule away = (k, from, to) -> k >= 300 || (from != 2 && to != 2);
    SolverBuilder builder = builder(Method.DIGING).steps(Steps.constant(0.3)).linkFailures(0, away);
    Samples own =
        Problems.samples(
            Arena.ofAuto(),
            Arrays.copyOfRange(Problems.rows(120, FEATURES, 0.5), 40, 60),
            Storage.FLOAT,
            false);
    try (Solver solver = builder.build();
        Solver alone =
            Solver.builder(Objective.logistic(own, 0.1), Network.ring(1))
                .method(Method.DIGING)
                .steps(Steps.constant(0.3 / 6))
                .build()) {
      solver.run(300);
      alone.run(300);
      assertArrayEquals(alone.x(0), solver.x(2), 1e-12);
      assertEquals(300 * 8 * 2 * FEATURES, solver.numbersSent());
      assertEquals(Stop.CONVERGED, solver.run(100_000, 1e-18).stop());
    }
  }

  private static double bytesOf(SolverBuilder builder, int iterations) {
    try (Solver solver = builder.build()) {
      solver.run(iterations);
      return solver.bytesSent();
    }
  }

  @Test
  void bytesCountIndicesAndScalesAndLostMessagesButNoLinkThatIsDown() {
    int messages = 12 * 2;
    assertEquals(
        messages * FEATURES * 4, bytesOf(builder(Method.DIGING).precision(Precision.FLOAT), 1));
    assertEquals(
        messages * (8 + 14), bytesOf(builder(Method.BEER).compression(Compression.quantize(3)), 1));
    assertEquals(
        messages * 5 * (8 + 1), bytesOf(builder(Method.BEER).compression(Compression.top(5)), 1));
    double whole = 2000.0 * messages * FEATURES * 8;
    assertEquals(whole, bytesOf(builder(Method.R_FAST).messageLoss(0.3), 2000));
    assertEquals(0.7, bytesOf(builder(Method.DIGING).linkFailures(0.3), 2000) / whole, 0.02);
  }

  @Test
  void theSeedFixesTheFailures() {
    SolverBuilder builder = builder(Method.DIGING).linkFailures(0.5);
    assertArrayEquals(Problems.stateAfter(builder, 9), Problems.stateAfter(builder, 9));
    assertFalse(
        Arrays.equals(Problems.stateAfter(builder, 9), Problems.stateAfter(builder.seed(1), 9)));
  }

  static Stream<Supplier<SolverBuilder>> runs() {
    return Stream.of(
        () -> builder(Method.DRBSGT).linkFailures(0.5),
        () -> builder(Method.GSGT).linkFailures(0.5),
        () -> builder(Method.PUSH_PULL).linkFailures(0.2, (k, from, _) -> (k + from) % 5 != 0),
        () -> builder(Method.R_FAST).linkFailures(0.2).messageLoss(0.3),
        () -> builder(Method.ADMM).messageLoss(0.3),
        () -> builder(Method.BEER).compression(Compression.top(5)),
        () -> builder(Method.CHOCO).compression(Compression.random(5)).batch(3),
        () -> builder(Method.PROXSKIP).localSteps(4).chebyshev(2));
  }

  @ParameterizedTest
  @MethodSource("runs")
  void aResumedRunEndsOnTheSameBitsAndCounts(Supplier<SolverBuilder> builder) {
    Path path = folder.resolve("run");
    try (Solver unbroken = builder.get().build()) {
      unbroken.run(7);
      unbroken.save(path);
      unbroken.run(20);
      try (Solver resumed = builder.get().resume(path).build()) {
        resumed.run(20);
        assertArrayEquals(Problems.state(unbroken, 6), Problems.state(resumed, 6));
        assertEquals(unbroken.bytesSent(), resumed.bytesSent());
        assertEquals(unbroken.rounds(), resumed.rounds());
      }
    }
  }

  @ParameterizedTest
  @MethodSource("runs")
  void stepsAllocateNothing(Supplier<SolverBuilder> builder) {
    try (Solver solver = builder.get().precision(Precision.FLOAT).build()) {
      AllocationTest.assertSettlesAtZeroBytes(solver::step, 1100);
    }
  }

  @Test
  void anotherRunsLinksAreRefusedByName() throws IOException {
    Path path = folder.resolve("run");
    try (Solver solver = builder(Method.DIGING).linkFailures(0.5).build()) {
      solver.save(path);
    }
    // Release 1.0.0 would continue a file of version 1 on perfect links.
    assertEquals(2, ByteBuffer.wrap(Files.readAllBytes(path)).getInt(8));
    assertRefused(
        "link failures was 0.5 and is now not set", builder(Method.DIGING).resume(path)::build);
  }

  @Test
  void whatCannotWorkIsRefusedWithWhatCan() {
    assertRefused(
        "drbsgt cannot bear lost messages. These can: r-fast, admm.",
        builder(Method.DRBSGT).messageLoss(0.1)::build);
    assertRefused(
        "compress its messages. These can: choco, beer.",
        builder(Method.DIGING).compression(Compression.top(1))::build);
    assertRefused(
        "nids cannot bear links that fail", builder(Method.NIDS).linkFailures(0.1)::build);
    assertRefused("These can: proxskip.", builder(Method.NIDS).localSteps(2)::build);
    assertRefused(
        "doubly stochastic. These can: push-pull, g-push-pull, s-ab, r-fast.",
        Solver.builder(LOGISTIC, Network.directedRing(3)).method(Method.DIGING).linkFailures(0.1)
            ::build);
    assertRefused(
        "links that never fail",
        builder(Method.DRBSGT).linkFailures(0.1).engine(Engine.DEFERRED)::build);
    assertRefused(
        "Leave one of the two out", builder(Method.DRBSGT).linkFailures(0.1).chebyshev()::build);
    assertRefused("from 0 to below 1", () -> builder(Method.DRBSGT).linkFailures(1));
    assertRefused("from 0 to below 1", () -> builder(Method.ADMM).messageLoss(Double.NaN));
    assertRefused(
        "Keep fewer", () -> builder(Method.BEER).compression(Compression.top(FEATURES + 1)));
    assertRefused("from 2 to 16", () -> Compression.quantize(1));
  }

  @ParameterizedTest
  @MethodSource("compressions")
  void divergenceIsCaughtThroughEveryCompression(Compression compression) {
    try (Solver solver =
        builder(Method.BEER).compression(compression).steps(Steps.constant(1e200)).build()) {
      assertEquals(Stop.DIVERGED, solver.run(1000).stop());
    }
  }
}
