package org.blocktrack;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class AutoTest {
  private static final Objective LOGISTIC = Problems.logistic(120, 12);
  private static final Objective HOST =
      Objective.of(6, Problems::separableGradient).withCurvature(1, 3);

  private static SolverBuilder auto(Objective objective, Network network) {
    return Solver.builder(objective, network).method(Method.AUTO);
  }

  private static void assertConvergesOrBlamesFloat(int firstSeed, int endSeed) {
    for (int seed = firstSeed; seed < endSeed; seed++) {
      RandomProblem problem = RandomProblem.draw(seed);
      SolverBuilder builder =
          auto(problem.objective(), problem.network()).precision(problem.precision());
      // On a larger table, auto would pick the second.
      for (int turn = 0; turn < (problem.network().topology().symmetric() ? 2 : 1); turn++) {
        try (Solver solver = (turn == 0 ? builder : builder.method(Method.ACC_VR)).build()) {
          Outcome outcome = solver.run(2_000_000, 1e-6);
          assertTrue(
              outcome.stop() == Stop.CONVERGED || outcome.message().contains("float cannot reach"),
              "seed " + seed + ": " + outcome);
        }
      }
    }
  }

  @Test
  @Tag("slow")
  void theDefaultsConvergeOnRandomProblems() {
    assertConvergesOrBlamesFloat(0, 40);
  }

  @Test
  @Tag("slow")
  void theDefaultsConvergeOnManyMore() {
    assertConvergesOrBlamesFloat(40, 400);
  }

  static Stream<Arguments> choices() {
    Network oneWay = Network.directed(3, new int[][] {{0, 1}, {1, 2}, {2, 0}, {1, 0}});
    return Stream.of(
        Arguments.of(
            Method.NEWTON, auto(LOGISTIC, Network.ring(5)), "its few steps should be over before"),
        Arguments.of(
            Method.NEWTON, auto(LOGISTIC.withL1(0.01), oneWay), "acc-vr cannot use this network"),
        Arguments.of(
            Method.ACC_VR,
            auto(Problems.logistic(3000, 300), Network.ring(5)),
            "over before Newton's steps"),
        Arguments.of(Method.ACC_VR, auto(HOST, Network.ring(5)), "with momentum"),
        Arguments.of(Method.ACC_VR, auto(LOGISTIC, Network.ring(5)).batch(10), "with momentum"),
        Arguments.of(Method.PUSH_PULL, auto(HOST, oneWay), "acc-vr cannot"),
        Arguments.of(
            Method.DIGING, auto(LOGISTIC, Network.ring(6).alternating(2)), "acc-vr cannot"),
        Arguments.of(Method.BLOCK_SONATA, auto(HOST.withL1(0.01), oneWay), "acc-vr cannot"),
        Arguments.of(
            Method.DRBSGT,
            auto(LOGISTIC, Network.ring(5)).engine(Engine.DEFERRED),
            "acc-vr cannot"));
  }

  @Test
  void aRefusalNamesWhatStopsTheMethodThatComesClosest() {
    Problems.assertRefused(
        "come closest, newton cannot bear lost messages.",
        auto(LOGISTIC.withL1(0.01), Network.directedRing(5)).messageLoss(0.1)::build);
  }

  @ParameterizedTest
  @MethodSource("choices")
  void itPicksAMethodThatFitsAndSaysWhy(Method expected, SolverBuilder builder, String reason) {
    assertEquals(expected, builder.autoMethod());
    try (Solver solver = builder.build()) {
      assertEquals(expected, solver.method());
      assertTrue(solver.methodReason().contains(reason), solver.methodReason());
    }
  }

  @Test
  void aHostsExactGradientsGetMomentum() {
    double[] curvatures = {1e-4, 0.01, 1};
    Objective valley =
        Objective.of(
                3,
                request ->
                    IntStream.range(0, 3)
                        .forEach(
                            j -> request.set(j, curvatures[j] * (request.x(j) - request.agent()))))
            .withCurvature(1e-4, 1);
    try (Solver solver = auto(valley, Network.ring(5)).build()) {
      solver.run(2500);
      assertArrayEquals(new double[] {2, 2, 2}, solver.mean(), 1e-7);
    }
    Problems.assertRefused(
        "sampled gradients",
        Solver.builder(valley, Network.ring(5)).method(Method.ACC_VR).batch(3)::build);
  }

  @Test
  void rowsDrawnByImportanceGiveTheSameBitsOnAnyThreads() {
    SolverBuilder builder =
        Solver.builder(Problems.logistic(3000, 300), Network.ring(5)).method(Method.ACC_VR);
    double[] alone = Problems.stateAfter(builder, 300);
    try (Solver solver = builder.threads(3).build()) {
      solver.run(300);
      assertTrue(solver.threads() > 1 && solver.batch() > 0);
      assertArrayEquals(alone, Problems.state(solver, 5));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"ACC_VR", "DIGING", "S_DIGING"})
  void aToleranceBelowRoundingEndsTheRunAndSaysSo(Method method) {
    for (Precision precision : Precision.values()) {
      try (Solver solver =
          Solver.builder(LOGISTIC, Network.ring(5)).method(method).precision(precision).build()) {
        Outcome outcome = solver.run(1_000_000, 1e-60);
        assertEquals(Stop.STALLED, outcome.stop());
        assertTrue(
            outcome
                .message()
                .contains(precision.name().toLowerCase(Locale.ROOT) + " cannot reach"));
        assertTrue(solver.metrics().gapBound() < (precision == Precision.FLOAT ? 1e-9 : 1e-20));
      }
    }
  }

  @Test
  void aRelativeToleranceFollowsTheObjective() {
    try (Solver solver = auto(Problems.inUnits(50, 0.1, 1, 1), Network.ring(3)).build()) {
      assertEquals(
          Stop.CONVERGED, solver.run(100_000, objective -> 1e-12 * objective, _ -> 100).stop());
      assertTrue(solver.metrics().gapBound() <= 1e-12 * solver.metrics().objective());
    }
  }

  @Test
  void exactGradientsStandInForMostChecks() {

    try (Solver solver = auto(Problems.logistic(20_000, 10), Network.ring(5)).build()) {
      Set<Long> measured = new HashSet<>();
      solver.run(
          100_000,
          1e-14,
          running -> {
            running.latestMetrics().ifPresent(metrics -> measured.add(metrics.iteration()));
            return 1;
          });
      double passes = solver.gradientWork() / 20_000;
      assertTrue(solver.metrics().gapBound() <= 1e-14);
      assertTrue(10 * measured.size() <= passes, measured + " in " + passes);
    }
  }
}
