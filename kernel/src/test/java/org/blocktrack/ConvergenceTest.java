package org.blocktrack;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.internal.rule.Feature;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class ConvergenceTest {
  private static final Samples SAMPLES =
      Problems.samples(Arena.ofAuto(), Problems.rows(120, 36, 0.5), Storage.FLOAT, false);
  private static final Objective LOGISTIC = Objective.logistic(SAMPLES, 0.1);
  private static final List<Network> NETWORKS =
      List.of(
          Network.ring(1),
          Network.ring(6),
          Network.complete(4),
          Network.star(7),
          Network.path(8),
          Network.of(new double[][] {{0.1, 0.9}, {0.9, 0.1}}),
          Network.directedRing(5),
          Network.directed(
              5, new int[][] {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 0}, {1, 0}, {2, 0}, {3, 0}}),
          Network.ring(6).alternating(3));

  @ParameterizedTest
  @EnumSource
  void defaultStepsConvergeOnEveryNetworkThatTheMethodTakes(Method method) {
    // These three converge at the rate 1/k even from exact gradients.
    double tolerance =
        Set.of(Method.DRBSGT, Method.DSGD, Method.CHOCO).contains(method) ? 1e-3 : 1e-9;
    for (Network network : NETWORKS) {
      if (method == Method.AUTO
          || method.definition().networks().objection(network.topology()).isEmpty()) {
        try (Solver solver = Solver.builder(LOGISTIC, network).method(method).fullBatch().build()) {
          assertEquals(
              Stop.CONVERGED,
              solver.run(200_000, tolerance).stop(),
              "network " + NETWORKS.indexOf(network));
        }
      }
    }
  }

  @Test
  void sagaReachesTheOptimumFromBatches() {
    try (Solver solver =
        Solver.builder(LOGISTIC, Network.ring(5)).method(Method.S_DIGING).batch(3).build()) {
      assertEquals(Stop.CONVERGED, solver.run(100_000, 1e-20).stop());
    }
  }

  static Stream<Method> proximalMethods() {
    return Stream.of(Method.values())
        .filter(
            method -> method == Method.AUTO || method.definition().takes(Feature.PROXIMAL_TERM));
  }

  @ParameterizedTest
  @MethodSource("proximalMethods")
  void aFreeInterceptIsInNeitherTheL1TermNorTheBox(Method method) {
    Objective objective =
        Objective.squared(
                Samples.dense(
                    new double[][] {{1, 0, 1}, {-1, 0, 1}, {0, 1, 1}, {0, -1, 1}},
                    new double[] {9, 5, 7.1, 6.9}),
                0.1)
            .withL1(0.1)
            .withBox(-1, 1)
            .withFreeIntercept();
    for (Precision precision : Precision.values()) {
      try (Solver solver =
          Solver.builder(objective, Network.ring(3))
              .method(method)
              .precision(precision)
              .start(_ -> new double[] {0, 1, 0})
              .build()) {
        assertEquals(Stop.CONVERGED, solver.run(100_000, 1e-8).stop());
        assertArrayEquals(new double[] {1, 0}, Arrays.copyOf(solver.mean(), 2));
        assertEquals(7, solver.mean()[2], 2e-4);
        assertEquals(7, solver.x(1)[2], 1e-2);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("proximalMethods")
  void theModelMeetsTheOptimalityConditionsWithExactZeros(Method method) {
    double l1 = 0.02;
    double upper = 0.15;
    double[] x;
    Network network = method == Method.BLOCK_SONATA ? Network.directedRing(4) : Network.ring(4);
    try (Solver solver =
        Solver.builder(LOGISTIC.withL1(l1).withBox(-1, upper), network).method(method).build()) {
      assertEquals(Stop.CONVERGED, solver.run(200_000, 1e-15).stop());
      solver.run(solver.iteration());
      x = solver.mean();
    }
    Set<String> kinds = new HashSet<>();
    for (int j = 0; j < x.length; j++) {
      double slope = partialDerivative(x, j);
      if (Math.abs(x[j]) < 1e-9) {
        kinds.add("zero");
        assertEquals(0, x[j], method == Method.BLOCK_SONATA ? 1e-9 : 0);
        assertTrue(Math.abs(slope) <= l1);
      } else if (x[j] > upper - 1e-9) {
        kinds.add("bound");
        assertTrue(x[j] <= upper + 1e-15 && slope + l1 <= 0);
      } else {
        kinds.add("free");
        assertEquals(-l1 * Math.signum(x[j]), slope, 1e-9);
      }
    }
    assertEquals(Set.of("zero", "bound", "free"), kinds);
  }

  @Test
  void theGapBoundHoldsBesideAKink() {
    Objective bowl =
        Objective.squared(Samples.dense(new double[][] {{1}}, new double[] {0}), 0.1).withL1(0.1);
    try (Solver solver =
        Solver.builder(bowl, Network.ring(1))
            .method(Method.BLOCK_SONATA)
            .start(_ -> new double[] {1e-6})
            .build()) {
      // The least value is 0, so the objective is the gap.
      assertTrue(solver.metrics().gapBound() >= solver.metrics().objective());
      assertEquals(1e-7, solver.metrics().gapBound(), 1e-11);
    }
  }

  private static double partialDerivative(double[] x, int j) {
    double[] unit = new double[x.length];
    unit[j] = 1;
    return 0.1 * x[j]
        + IntStream.range(0, SAMPLES.rows())
            .mapToDouble(
                r ->
                    -SAMPLES.label(r)
                        * SAMPLES.margin(r, unit)
                        / (1 + Math.exp(SAMPLES.label(r) * SAMPLES.margin(r, x))))
            .average()
            .orElseThrow();
  }

  @ParameterizedTest
  @EnumSource(names = {"EAGER", "DEFERRED"})
  @Tag("slow")
  void aMillionFloatIterationsKeepTheInvariantAndTheObjective(Engine engine) {
    SolverBuilder builder =
        Solver.builder(LOGISTIC, Network.ring(5)).engine(engine).blocks(3).batch(2);
    try (Solver single = builder.precision(Precision.FLOAT).build();
        Solver twice = builder.precision(Precision.DOUBLE).build()) {
      double[] worst = {0};
      single.run(
          1_000_000,
          0,
          solver -> {
            worst[0] = Math.max(worst[0], trackingError(solver));
            return 997;
          });
      twice.run(1_000_000);

      assertTrue(worst[0] < 2e-6, "tracking error " + worst[0]);
      assertEquals(twice.metrics().objective(), single.metrics().objective(), 1e-5);
    }
  }

  private static double trackingError(Solver solver) {
    double[] defect = new double[SAMPLES.features()];
    for (int agent = 0; agent < 5; agent++) {
      double[] y = solver.y(agent);
      double[] g = solver.g(agent);
      Arrays.setAll(defect, j -> defect[j] + y[j] - g[j]);
    }
    return Arrays.stream(defect).map(Math::abs).max().orElseThrow();
  }

  @ParameterizedTest
  @EnumSource(names = {"EAGER", "DEFERRED"})
  void divergenceStopsTheRunAndTheAdvisedStepWorks(Engine engine) {
    SolverBuilder builder =
        Solver.builder(Objective.squared(SAMPLES, 0.1), Network.ring(5)).engine(engine);
    String advice;
    try (Solver solver = builder.steps(Steps.constant(50)).build()) {
      Outcome outcome = solver.run(1_000_000);
      assertEquals(Stop.DIVERGED, outcome.stop());
      assertTrue(solver.iteration() < 1000);
      advice = outcome.message().replaceAll(".*Try the default step, (.*)\\.", "$1");
    }
    double[] step = Stream.of(advice.split(",")).mapToDouble(Double::parseDouble).toArray();
    try (Solver solver = builder.steps(Steps.diminishing(step[0], step[1])).build()) {
      assertEquals(Stop.CONVERGED, solver.run(1_000_000, 1e-2).stop());
    }
  }

  @Test
  void singleStepsThrowOnOverflow() {
    try (Solver solver =
        Solver.builder(LOGISTIC, Network.ring(5)).steps(Steps.constant(1e6)).build()) {
      assertThrows(
          ArithmeticException.class, () -> IntStream.range(0, 10_000).forEach(_ -> solver.step()));
    }
  }

  @Test
  void hugeMarginsDoNotOverflowTheLoss() {
    Samples samples = Samples.dense(new double[][] {{1e4}, {1e4}}, new double[] {1, -1});
    try (Solver solver =
        Solver.builder(Objective.logistic(samples, 0), Network.ring(1))
            .fullBatch()
            .start(_ -> new double[] {1})
            .build()) {
      assertEquals(5000, solver.metrics().objective());
      assertEquals(5000, solver.metrics().gradientNorm());
    }
  }

  @Test
  void decayingValuesNeverTurnSubnormal() {
    Objective bowl =
        Objective.of(
            20,
            request ->
                IntStream.range(request.from(), request.to())
                    .forEach(j -> request.set(j, request.x(j))));
    for (Network network : List.of(Network.ring(5), Network.complete(5))) {
      SolverBuilder builder =
          Solver.builder(bowl, network)
              .method(Method.DSGT)
              .steps(Steps.constant(0.3))
              .precision(Precision.FLOAT);
      double[] state =
          Problems.stateAfter(
              builder.start(agent -> new Random(agent).doubles(20).toArray()), 8000);
      assertTrue(
          Arrays.stream(state)
              .map(Math::abs)
              .allMatch(value -> value == 0 || (value >= Float.MIN_NORMAL && value < 1e-25)));
    }
  }
}
