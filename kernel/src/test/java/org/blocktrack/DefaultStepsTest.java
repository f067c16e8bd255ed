package org.blocktrack;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DefaultStepsTest {
  private static final Network RING = Network.ring(5);

  @ParameterizedTest
  @EnumSource(names = {"ACC_VR", "S_DIGING", "DIGING", "EXTRA", "PUSH_PULL"})
  void featuresInAnyUnitsTakeAboutAsLongAsLikeOnes(Method method) {
    long alike =
        Problems.iterationsTo(
            1e-9, Solver.builder(Problems.inUnits(200, 1e-3, 1, 1, 1), RING).method(method));
    long unlike =
        Problems.iterationsTo(
            1e-9, Solver.builder(Problems.inUnits(200, 1e-3, 1, 1e2, 1e5), RING).method(method));
    assertTrue(unlike < 4 * alike, unlike + " against " + alike);
  }

  @ParameterizedTest
  @EnumSource(names = {"EXTRA", "BLOCK_SONATA"})
  void scalingLeavesTheOptimumWithAnL1TermAsItIs(Method method) {
    Objective objective = Problems.inUnits(200, 0.1, 1, 8).withL1(0.3);
    try (Solver scaled = Solver.builder(objective, RING).method(method).build();
        Solver plain =
            Solver.builder(objective, RING)
                .method(Method.EXTRA)
                .steps(Steps.constant(0.02))
                .build()) {
      assertTrue(scaled.scalesFeatures() && !plain.scalesFeatures());
      assertEquals(Stop.CONVERGED, scaled.run(100_000, 1e-14).stop());
      assertEquals(Stop.CONVERGED, plain.run(100_000, 1e-14).stop());
      assertArrayEquals(plain.mean(), scaled.mean(), 1e-6);
    }
  }

  @Test
  void gradientsAreReportedInTheProblemsOwnUnits() {
    SolverBuilder builder =
        Solver.builder(Problems.inUnits(50, 0.1, 1, 1e3), RING).method(Method.DIGING);
    try (Solver scaled = builder.build();
        Solver plain = builder.steps(Steps.constant(1e-9)).build()) {
      assertArrayEquals(plain.g(2), scaled.g(2));
      assertArrayEquals(plain.y(2), scaled.y(2));
    }
  }

  /** Every feature is the same number, so a block of k has k/n of the smoothness. */
  private static Objective parallel(double... sizes) {
    double[][] rows =
        new Random(1)
            .doubles(40, 1, 2)
            .mapToObj(value -> Arrays.stream(sizes).map(size -> size * value).toArray())
            .toArray(double[][]::new);
    return Objective.huber(Samples.dense(rows, new double[40]), 1, 1e-9);
  }

  private static double firstStep(SolverBuilder builder) {
    try (Solver solver = builder.fullBatch().build()) {
      return solver.steps().at(0);
    }
  }

  @Test
  void aBlocksStepFollowsItsOwnSmoothness() {
    Objective objective = parallel(1, 1, 1, 1, 1, 1, 1, 1);
    assertEquals(
        4,
        firstStep(Solver.builder(objective, RING).blocks(8))
            / firstStep(Solver.builder(objective, RING).blocks(2)),
        1e-6);
  }

  @Test
  void evenedBlocksShareOutTheLargeFeatures() {
    Objective objective = parallel(2, 2, 1, 1, 1, 1, 1, 1, 1, 1);
    double even = firstStep(Solver.builder(objective, RING).blocks(2).evenBlocks());
    assertEquals(11 / 8.0, even / firstStep(Solver.builder(objective, RING).blocks(2)), 1e-6);
  }

  @Test
  void aHostStatesItsBlocksSmoothness() {
    Objective host = Objective.of(8, Problems::separableGradient).withCurvature(0.01, 12);
    assertEquals(
        3,
        firstStep(Solver.builder(host.withBlockSmoothness(4), RING).blocks(4))
            / firstStep(Solver.builder(host, RING).blocks(4)),
        1e-9);
    assertEquals(
        firstStep(Solver.builder(host, RING).blocks(1)),
        firstStep(Solver.builder(host.withBlockSmoothness(4), RING).blocks(1)));
    Problems.assertRefused("between", () -> host.withBlockSmoothness(13));
  }

  @Test
  void theDefaultBlocksAreFewUnlessManyAreCheaperOrTheStepsAreGiven() {
    try (Solver dense = Solver.builder(Problems.logistic(60, 400), RING).build();
        Solver given =
            Solver.builder(Problems.logistic(60, 400), RING).steps(Steps.constant(0.1)).build();
        Solver wide =
            Solver.builder(Problems.sparseLogistic(20, 160_000, 1e-5), RING).batch(2).build()) {
      assertEquals(2, dense.blocks());
      assertEquals(10, given.blocks());
      assertTrue(wide.blocks() >= 128);
    }
  }
}
