package org.blocktrack;

import static org.blocktrack.Problems.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Softmax, the further losses, row weights and the free intercept. */
class LinearModelsTest {
  private static final double[][] ROWS = Problems.inClasses(Problems.rows(90, 6, 0.5), 3);

  @TempDir Path folder;

  private static Samples samples(double[][] rows, DoubleUnaryOperator label) {
    int last = rows[0].length - 1;
    return Samples.dense(
        Stream.of(rows)
            .map(row -> Arrays.stream(row, 0, last).map(value -> value / 255).toArray())
            .toArray(double[][]::new),
        Stream.of(rows).mapToDouble(row -> label.applyAsDouble(row[last])).toArray());
  }

  private static Samples signs(double[][] rows) {
    return samples(rows, label -> label == 0 ? 1 : -1);
  }

  private static double[] optimum(Objective objective) {
    try (Solver solver = Solver.builder(objective, Network.ring(3)).method(Method.AUTO).build()) {
      assertEquals(Stop.CONVERGED, solver.run(100_000, 1e-20).stop());
      return solver.mean();
    }
  }

  private static void assertConvergesUnderATrueBound(int firstSeed, int endSeed) {
    for (int seed = firstSeed; seed < endSeed; seed++) {
      RandomProblem problem = RandomProblem.drawModel(seed);
      String name = "seed " + seed + ": " + problem.model();
      try (Solver solver =
          Solver.builder(problem.objective(), problem.network()).method(Method.AUTO).build()) {
        List<Metrics> course = new ArrayList<>();
        Outcome outcome =
            solver.run(
                2_000_000,
                1e-7,
                running -> {
                  course.add(running.metrics());
                  return 1 + 2 * running.iteration();
                });
        assertEquals(Stop.CONVERGED, outcome.stop(), name);
        for (Metrics metrics : course) {
          assertTrue(Double.isFinite(metrics.gapBound()), name);
          assertTrue(
              metrics.objective() - solver.metrics().objective() <= metrics.gapBound() + 1e-12,
              name);
        }
      }
    }
  }

  @Test
  void randomModelsConvergeUnderATrueBound() {
    assertConvergesUnderATrueBound(5, 25);
  }

  /** With 155, a heavy row past the hinge once blew an epoch up. */
  @Test
  @Tag("slow")
  void manyMoreDo() {
    assertConvergesUnderATrueBound(25, 250);
  }

  /** f = (w + b)²/2 + (−w + b − 2)²/2 over 2 rows, so b* = 1 and the gap at b = 0 is 1/2. */
  @Test
  void aLargeMuDoesNotShrinkTheBoundAlongAFreeIntercept() {
    Objective objective =
        Objective.squared(Samples.dense(new double[][] {{1, 1}, {-1, 1}}, new double[] {0, 2}), 99)
            .withFreeIntercept();
    try (Solver solver =
        Solver.builder(objective, Network.ring(1)).start(_ -> new double[] {-0.01, 0}).build()) {
      assertEquals(0.5 + 0.495, solver.metrics().objective(), 1e-15);
      // |∇f|²/2μ would be 0.005. The tangent gives twice the true gap.
      assertEquals(1, solver.metrics().gapBound(), 1e-14);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"DRBSGT", "DSGT", "ACC_VR", "NEWTON"})
  void anOffsetInTheLabelsMovesOnlyTheFreeIntercept(Method method) {
    Set<Long> objectives = new HashSet<>();
    for (double offset : new double[] {0, 1e5}) {
      Objective objective =
          Objective.huber(samples(ROWS, label -> label + offset), 0.5, 0.1).withFreeIntercept();
      try (Solver solver = Solver.builder(objective, Network.ring(3)).method(method).build()) {
        assertEquals(Stop.CONVERGED, solver.run(200_000, 1e-3).stop());
        assertEquals(offset + 1, solver.mean()[6], 0.5);
        objectives.add(Math.round(solver.metrics().objective() * 1e6));
      }
    }
    assertEquals(1, objectives.size());
  }

  @ParameterizedTest
  @CsvSource({"1e9, 1", "2.5e6, 0.01", "1.6e12, 0.001"})
  void hubersInterceptIsFoundHoweverFarAway(double offset, double delta) {
    double[] objectives =
        DoubleStream.of(0, offset)
            .map(
                shift -> {
                  Objective objective =
                      Objective.huber(samples(ROWS, label -> label + shift), delta, 0.1)
                          .withFreeIntercept();
                  try (Solver solver =
                          Solver.builder(objective, Network.ring(3)).method(Method.AUTO).build();
                      Solver atZero =
                          Solver.builder(objective, Network.ring(3))
                              .start(_ -> new double[7])
                              .build()) {
                    assertEquals(Stop.CONVERGED, solver.run(10_000, 1e-6).stop());
                    assertTrue(
                        atZero.metrics().objective() - solver.metrics().objective()
                            <= atZero.metrics().gapBound() * (1 + 1e-12));
                    return solver.metrics().objective();
                  }
                })
            .toArray();
    assertEquals(objectives[0], objectives[1], 1e-6);
  }

  @Test
  void classesOfVeryUnequalWeightConvergeUnderAFiniteBound() {
    Samples samples = samples(Problems.inClasses(Problems.rows(200, 3, 0.5), 50), label -> label);
    double[] weights = new Random(1).doubles(200, -9, 9).map(Math::exp).toArray();
    Objective objective =
        Objective.softmax(samples, 50, 0.01).withRowWeights(weights).withFreeIntercept();
    try (Solver solver =
        Solver.builder(objective, Network.ring(3))
            .method(Method.AUTO)
            .start(i -> new Random(i).doubles(200, -5, 5).toArray())
            .build()) {
      for (int check = 0; check < 3; check++) {
        assertTrue(Double.isFinite(solver.metrics().gapBound()));
        solver.run(10);
      }
      assertEquals(Stop.CONVERGED, solver.run(20_000, 1e-3).stop());
    }
  }

  @Test
  void aRowOfWeightZeroCountsForNothingThoughItsLossOverflows() {
    Samples samples = Samples.dense(new double[][] {{1}, {1}, {1}}, new double[] {1, 3, 1e200});
    Objective objective = Objective.squared(samples, 0.1).withRowWeights(new double[] {1, 1, 0});
    assertArrayEquals(new double[] {2 / 1.1}, optimum(objective), 1e-9);
  }

  @Test
  void wholeWeightsAreRepeatedRows() {
    double[] weights =
        IntStream.range(0, ROWS.length).mapToDouble(row -> 1e300 * (row % 4)).toArray();
    double[][] repeated =
        IntStream.range(0, ROWS.length)
            .boxed()
            .flatMap(row -> Collections.nCopies(row % 4, ROWS[row]).stream())
            .toArray(double[][]::new);
    assertArrayEquals(
        optimum(Objective.softmax(samples(repeated, v -> v), 3, 0.1).withFreeIntercept()),
        optimum(
            Objective.softmax(samples(ROWS, v -> v), 3, 0.1)
                .withFreeIntercept()
                .withRowWeights(weights)),
        1e-8);
  }

  @Test
  void balancedClassesWeighTheSame() {
    Objective hinge = Objective.squaredHinge(signs(ROWS), 0.1);
    double[] weights =
        IntStream.range(0, ROWS.length).mapToDouble(row -> row < 30 ? 2 : 1).toArray();
    assertArrayEquals(
        optimum(hinge.withRowWeights(weights)), optimum(hinge.withBalancedClasses()), 1e-8);
  }

  @Test
  void softmaxOfTwoClassesIsLogisticRegression() {
    double[] both = optimum(Objective.softmax(samples(ROWS, label -> label == 0 ? 1 : 0), 2, 0.1));
    double[] difference = IntStream.range(0, 7).mapToDouble(j -> both[7 + j] - both[j]).toArray();
    assertArrayEquals(optimum(Objective.logistic(signs(ROWS), 0.05)), difference, 1e-8);
  }

  @Test
  void accuracyIsThatOfTheLargestMargin() {
    Samples samples = samples(ROWS, label -> label);
    try (Solver solver =
        Solver.builder(Objective.softmax(samples, 3, 0.01), Network.ring(3)).build()) {
      solver.run(300);
      double[] model = solver.mean();
      long right =
          IntStream.range(0, ROWS.length)
              .filter(
                  row -> {
                    double[] margins = samples.margins(row, model);
                    return margins[(int) samples.label(row)]
                        == Arrays.stream(margins).max().orElseThrow();
                  })
              .count();
      assertTrue(right > 30);
      assertEquals(right / 90.0, solver.metrics().accuracy(), 1e-15);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"DRBSGT", "S_DIGING"})
  void theHostsLogisticLossGetsTheStepsOfTheBuiltInOne(Method method) {
    Function<Objective, double[]> run =
        objective ->
            Problems.stateAfter(
                Solver.builder(objective.withBalancedClasses().withFreeIntercept(), Network.ring(3))
                    .method(method),
                50);
    assertArrayEquals(
        run.apply(Objective.logistic(signs(ROWS), 0.1)),
        run.apply(Problems.hostsLogistic(signs(ROWS), 0.1)),
        1e-12);
  }

  @Test
  void aHostsLossThatIsNotWhatItSaysIsRefused() {
    Samples samples = signs(ROWS);
    DoubleBinaryOperator square = (z, v) -> (z - v) * (z - v);
    assertRefused(
        "larger bound", () -> Objective.ofMargin(samples, square, (z, v) -> 2 * (z - v), 1, 0.1));
    assertRefused("true slope", () -> Objective.ofMargin(samples, square, (z, v) -> z - v, 2, 0.1));
    assertRefused(
        "convex",
        () -> Objective.ofMargin(samples, (z, _) -> Math.cos(z), (z, _) -> -Math.sin(z), 1, 0.1));
    assertRefused(
        "not finite",
        () -> Objective.ofMargin(samples, (z, _) -> Math.log(z), (z, _) -> 1 / z, 1, 0.1));
    assertRefused(
        "larger bound",
        () ->
            Objective.ofMargin(
                samples, (z, v) -> Math.abs(z - v), (z, v) -> Math.signum(z - v), 100, 0.1));
    assertRefused("curvature", () -> Objective.ofMargin(samples, square, square, 0, 0.1));
  }

  @Test
  void aSlopeThatIsNotFiniteIsBlamedOnTheHostsLoss() {
    Objective holed =
        Objective.ofMargin(
            signs(ROWS),
            (z, v) -> (z - v) * (z - v) / 2,
            (z, v) -> z < -0.2 && z > -0.3 ? Double.NaN : z - v,
            1,
            0.1);
    try (Solver solver = Solver.builder(holed, Network.ring(3)).build()) {
      Outcome outcome = solver.run(10_000);
      assertEquals(Stop.DIVERGED, outcome.stop());
      assertTrue(
          outcome.message().contains("loss had the slope NaN at the margin -0.2"),
          outcome.message());
    }
  }

  @Test
  void badLabelsWeightsAndInterceptsAreRefused() {
    Samples classes = samples(ROWS, label -> label);
    Objective softmax = Objective.softmax(classes, 3, 0.1);
    double[] weights = new double[ROWS.length];
    assertRefused("Row 60 has the label 2.0", () -> Objective.softmax(classes, 2, 0.1));
    assertRefused("−1 and +1", () -> Objective.squaredHinge(classes, 0.1));
    assertRefused("−1 and +1", Objective.huber(classes, 1, 0.1)::withBalancedClasses);
    assertRefused("δ", () -> Objective.huber(classes, 0, 0.1));
    assertRefused("Give 90", () -> softmax.withRowWeights(new double[3]));
    assertRefused(
        "All the rows' weights are 0",
        Solver.builder(softmax.withRowWeights(weights), Network.ring(3))::build);
    Arrays.fill(weights, 30, 90, 1);
    assertRefused(
        "has the label 0",
        Solver.builder(softmax.withRowWeights(weights).withFreeIntercept(), Network.ring(3))
            ::build);
    weights[4] = -1;
    assertRefused("weight of row 4", () -> softmax.withRowWeights(weights));
    assertRefused("no intercept", Problems.logistic(10, 3)::withFreeIntercept);
    assertRefused("no intercept", Problems.sparseLogistic(10, 3, 0.1)::withFreeIntercept);
    assertRefused("built-in", Objective.external(3)::withFreeIntercept);
  }

  @ParameterizedTest
  @EnumSource(names = {"DRBSGT", "S_DIGING", "AUTO"})
  void softmaxGivesTheSameBitsOnThreadsAndAfterACheckpoint(Method method) throws IOException {
    for (boolean sparse : List.of(false, true)) {
      Objective objective = Problems.softmax(400, 150, 6, Storage.UNSIGNED_BYTE, sparse);
      Supplier<SolverBuilder> builder =
          () -> Solver.builder(objective, Network.ring(4)).method(method);
      Path path = folder.resolve("run");
      try (Solver solver = builder.get().threads(2).build()) {
        solver.run(11);
        assertTrue(solver.metrics().gapBound() > 0 && solver.threads() > 1);
        solver.save(path);
      }
      assertArrayEquals(
          Problems.stateAfter(builder.get(), 25),
          Problems.stateAfter(builder.get().resume(path), 14));
      assertRefused(
          "row weights was",
          Solver.builder(objective.withBalancedClasses(), Network.ring(4))
                  .method(method)
                  .resume(path)
              ::build);
    }
  }

  /** A reader of version 1 would pass over these settings, and solve another problem. */
  @Test
  void weightsAndAFreeInterceptMarkACheckpointAsVersionTwo() throws IOException {
    Objective plain = Objective.logistic(signs(ROWS), 0.1);
    Function<Objective, SolverBuilder> builder =
        objective -> Solver.builder(objective, Network.ring(3)).steps(Steps.constant(0.1));
    for (Objective objective : List.of(plain.withBalancedClasses(), plain.withFreeIntercept())) {
      Path path = folder.resolve("run");
      try (Solver solver = builder.apply(objective).build()) {
        solver.save(path);
      }
      assertEquals(2, ByteBuffer.wrap(Files.readAllBytes(path)).getInt(8));
      assertRefused("is now not set", builder.apply(plain).resume(path)::build);
    }
  }

  @Test
  void boundsMayBeZerosOfBothSigns() {
    Objective objective =
        Objective.squared(Samples.dense(new double[][] {{1}}, new double[] {1}), 0.1)
            .withBounds(new double[] {0}, new double[] {-0.0});
    try (Solver solver = Solver.builder(objective, Network.ring(1)).method(Method.EXTRA).build()) {
      solver.run(3);
      assertEquals(0, solver.mean()[0], 0);
    }
  }
}
