package org.blocktrack;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.foreign.Arena;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class NewtonTest {
  private static final Network RING = Network.ring(5);
  private static final double[][] LINE = {{0, 1}, {1, 1}, {2, 1}, {3, 1}, {4, 1}};

  @TempDir Path folder;

  private static SolverBuilder newton(Objective objective) {
    return Solver.builder(objective, RING).method(Method.NEWTON);
  }

  /** Wide enough for conjugate gradients, or for working sets. */
  static Stream<Objective> wide() {
    Objective sparse = Problems.sparseLogistic(150, 4000, 0.01);
    Objective classes = Problems.softmax(60, 1100, 4, Storage.FLOAT, true);
    return Stream.of(
        sparse,
        sparse.withL1(0.001),
        sparse.withBox(-0.002, 0.004),
        classes,
        classes.withL1(0.002),
        Problems.softmax(60, 400, 3, Storage.UNSIGNED_BYTE, false));
  }

  @ParameterizedTest
  @MethodSource("wide")
  void itEndsWhereAMethodThatStepsFindsNoGap(Objective objective) {
    try (Solver solver = newton(objective).build()) {
      assertEquals(Stop.CONVERGED, solver.run(25, 1e-12).stop());
      double[] end = solver.mean();
      try (Solver judge =
          Solver.builder(objective, RING)
              .method(Method.NIDS)
              .steps(Steps.constant(0.1))
              .start(_ -> end)
              .build()) {
        assertEquals(judge.metrics().objective(), solver.metrics().objective(), 1e-14);
        assertEquals(0, judge.metrics().gapBound(), 2e-12);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("wide")
  void threadsACheckpointAndMeasuringChangeNoBit(Objective objective) {
    Problems.letWorkersStart();
    Path file = folder.resolve("run");
    try (Solver whole = newton(objective).build();
        Solver first = newton(objective).threads(3).build()) {
      whole.run(3);
      first.run(1);
      first.metrics();
      first.save(file);
      try (Solver second = newton(objective).threads(2).resume(file).build()) {
        second.run(2);
        assertArrayEquals(whole.mean(), second.mean());
        assertEquals(
            List.of(whole.rounds(), whole.bytesSent(), whole.gradientWork()),
            List.of(second.rounds(), second.bytesSent(), second.gradientWork()));
      }
    }
  }

  @Test
  void itsMessagesFollowTheFeaturesThatOccur() {
    double[][] rows = new double[50][10_001];
    for (int row = 0; row < rows.length; row++) {
      rows[row][row % 3] = 1;
      rows[row][1000 * (1 + row % 7)] = 1 + row % 5;
      rows[row][10_000] = row % 2 * 2 - 1;
    }
    try (Solver solver =
        newton(
                Objective.logistic(
                    Problems.samples(Arena.ofAuto(), rows, Storage.FLOAT, true), 0.01))
            .build()) {
      double setUp = solver.numbersSent();
      solver.run(1);
      // Over four links each way: the Hessian of 11 features, a trial and a gradient.
      assertEquals(8 * (66 + 7 + 7 + 11), solver.numbersSent() - setUp);
    }
  }

  /** The residuals of 1, 3, 2, 5, 4 around 0.8u + 1.4 are −0.4, 0.8, −1, 1.2 and −0.6. */
  @ParameterizedTest
  @EnumSource(names = {"NEWTON", "EXTRA"})
  void aLineHasTheCovariancesOfTheTextbook(Method method) {
    Objective line =
        Objective.squared(Samples.dense(LINE, new double[] {1, 3, 2, 5, 4}), 0).withFreeIntercept();
    try (Solver solver = Solver.builder(line, RING).method(method).build()) {
      assertTrue(solver.run(100_000, 1e-20).message().endsWith("by an estimate of the gap."));
      assertTrue(solver.metrics().gapIsEstimated());
      assertArrayEquals(new double[] {0.8, 1.4}, solver.mean(), 1e-9);
      assertArrayEquals(new double[] {-1, 3}, solver.covariance(false)[1], 1e-9);
      assertEquals(
          (4 * 0.16 + 0.64 + 1.44 + 4 * 0.36) / 5 / 4, solver.covariance(true)[0][0], 1e-9);
    }
  }

  /** Two of the four rows lie within δ, so H is ½ and M is (1 + ¼ + ¼ + 1)/4. */
  @ParameterizedTest
  @EnumSource(names = {"NEWTON", "EXTRA"})
  void hubersOutliersAddNoCurvature(Method method) {
    Samples samples =
        Samples.dense(new double[][] {{1}, {1}, {1}, {1}}, new double[] {-3, -0.5, 0.5, 3});
    try (Solver solver =
        Solver.builder(Objective.huber(samples, 1, 0), Network.ring(2)).method(method).build()) {
      assertEquals(2, solver.covariance(false)[0][0], 1e-7);
      assertEquals(2.5, solver.covariance(true)[0][0], 1e-7);
    }
  }

  @Test
  void theHostsProjectionRulesOutStandardErrors() {
    Objective line =
        Objective.squared(Samples.dense(LINE, new double[] {1, 3, 2, 5, 4}), 0)
            .withProjection(x -> x[0] = Math.min(x[0], 0));
    try (Solver solver = Solver.builder(line, RING).method(Method.EXTRA).build()) {
      Problems.assertRefused("no standard errors", () -> solver.covariance(false));
    }
  }

  @ParameterizedTest
  @CsvSource({"1000, 1", "1100, 1", "1000, 2", "1100, 2"})
  void emptyColumnsAreUndeterminedHoweverWideTheRows(int width, int outputs) {
    double[][] rows = new double[12][width + 1];
    for (int r = 0; r < rows.length; r++) {
      rows[r][r % 3] = 1;
      rows[r][width] = r % 2;
    }
    Samples samples = Problems.samples(Arena.ofAuto(), rows, Storage.FLOAT, true);
    try (Solver solver =
        newton(outputs == 1 ? Objective.squared(samples, 0) : Objective.softmax(samples, 2, 0))
            .build()) {
      assertArrayEquals(
          IntStream.range((outputs - 1) * width + 3, outputs * width).toArray(),
          solver.undetermined());
    }
  }

  /** The rate is the counts' sum over that of the exposures. A search takes the far ones. */
  @ParameterizedTest
  @CsvSource({"0, 1e-12", "9, 1e-10", "-9, 1e-10", "40, 0.2", "-40, 0.2"})
  void poissonStartsAtTheRateOfAllRows(double offset, double error) {
    Samples counts =
        Samples.dense(LINE, new double[] {1, 3, 2, 5, 4})
            .withOffsets(new double[] {offset, offset, offset, offset, offset});
    try (Solver solver = newton(Objective.poisson(counts, 0).withFreeIntercept()).build()) {
      assertArrayEquals(new double[] {0, Math.log(3) - offset}, solver.mean(), error);
    }
  }

  @Test
  void theHostsLossMayMeetAHugeLabel() {
    Samples samples = Samples.dense(new double[][] {{1}, {1}}, new double[] {2e13, 4e13});
    Objective squared =
        Objective.ofMargin(
            samples, (z, v) -> (z - v) * (z - v) / 2, (z, v) -> z - v, (_, _) -> 1, 0);
    try (Solver solver = Solver.builder(squared, Network.ring(2)).method(Method.NEWTON).build()) {
      solver.run(3);
      assertEquals(3e13, solver.mean()[0], 1);
    }
  }

  @Test
  void aColumnThatDependsOnOthersIsNamedAndStaysAtZero() {
    double[][] rows =
        IntStream.range(0, 30)
            .mapToObj(r -> new double[] {1.7e9 + r, r % 4, 0.1 * r + r % 4, r * r, 1})
            .toArray(double[][]::new);
    try (Solver solver =
        newton(
                Objective.squared(Samples.dense(rows, new Random(1).doubles(30).toArray()), 0)
                    .withFreeIntercept())
            .build()) {
      assertEquals(Stop.CONVERGED, solver.run(10, 1e-12).stop());
      assertArrayEquals(new int[] {2}, solver.undetermined());
      assertEquals(0, solver.mean()[2]);
    }
  }

  @ParameterizedTest
  @CsvSource({"2, 3000", "0.1, 3000", "-7.3e9, 20011", "1e-6, 777"})
  void aConstantColumnDependsOnTheIntercept(double constant, int count) {
    var random = new Random(count);
    double[][] rows =
        IntStream.range(0, count)
            .mapToObj(_ -> new double[] {random.nextGaussian(), constant, 1})
            .toArray(double[][]::new);
    double[] labels =
        Arrays.stream(rows).mapToDouble(row -> row[0] > random.nextGaussian() ? 1 : -1).toArray();
    Samples samples = Samples.dense(rows, labels);
    for (Objective objective :
        List.of(
            Objective.logistic(samples, 0),
            Objective.squared(samples, 0).withRowWeights(random.doubles(count).toArray()))) {
      try (Solver solver =
          Solver.builder(objective.withFreeIntercept(), RING).method(Method.NEWTON).build()) {
        assertEquals(Stop.CONVERGED, solver.run(50, 1e-14).stop());
        assertArrayEquals(new int[] {1}, solver.undetermined());
        assertEquals(0, solver.mean()[1]);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"NEWTON", "EXTRA"})
  void aFlagThatOnlyOneClassHasIsNamed(Method method) {
    double[][] rows =
        IntStream.range(0, 40)
            .mapToObj(r -> new double[] {r % 7, r < 3 ? 1 : 0, 1})
            .toArray(double[][]::new);
    double[] labels =
        IntStream.range(0, 40).mapToDouble(r -> r < 3 || r % 3 == 0 ? 1 : -1).toArray();
    try (Solver solver =
        Solver.builder(Objective.logistic(Samples.dense(rows, labels), 0).withFreeIntercept(), RING)
            .method(method)
            .build()) {
      assertEquals(Stop.NO_OPTIMUM, solver.run(1_000_000, 1e-3).stop());
      assertArrayEquals(new int[] {1}, solver.undetermined());
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"NEWTON", "EXTRA", "ACC_VR"})
  void theLassosGapIsProved(Method method) {
    // The slope is (1.6 − λ)/2, which leaves 1 − (1.6 − λ)²/4.
    Objective lasso =
        Objective.squared(Samples.dense(LINE, new double[] {1, 3, 2, 5, 4}), 0)
            .withFreeIntercept()
            .withL1(0.6);
    try (Solver solver = Solver.builder(lasso, RING).method(method).build()) {
      Outcome outcome =
          solver.run(
              100_000,
              1e-9,
              running -> {
                Metrics now = running.metrics();
                assertTrue(
                    !now.gapIsEstimated() && now.objective() - 0.75 <= now.gapBound() + 1e-15,
                    now.toString());
                return 1;
              });
      assertEquals(Stop.CONVERGED, outcome.stop());
      assertEquals(0.75, solver.metrics().objective(), 1e-9);
    }
  }

  /** Ten events in 4 units of time where u is 0, and three in 6 where it is 1. */
  @Test
  void theHostsLossWithASecondDerivativeFitsRatesAsPoissonDoes() {
    Samples counts =
        Samples.dense(new double[][] {{0, 1}, {0, 1}, {1, 1}, {1, 1}}, new double[] {4, 6, 0, 3})
            .withOffsets(DoubleStream.of(1, 3, 2, 4).map(Math::log).toArray());
    Objective hosts =
        Objective.ofMargin(
            counts,
            (z, v) -> Math.exp(z) - v * z,
            (z, v) -> Math.exp(z) - v,
            (z, _) -> Math.exp(z),
            0);
    for (Objective objective : List.of(hosts, Objective.poisson(counts, 0))) {
      try (Solver solver =
          Solver.builder(objective, Network.directedRing(3)).method(Method.AUTO).build()) {
        assertEquals(Stop.CONVERGED, solver.run(10, 1e-20).stop());
        assertArrayEquals(new double[] {Math.log(0.2), Math.log(2.5)}, solver.mean(), 1e-9);
      }
      Problems.assertRefused("These can: newton.", Solver.builder(objective, RING)::build);
    }
    Problems.assertRefused(
        "second derivative",
        () ->
            Objective.ofMargin(
                counts, (z, v) -> Math.exp(z) - v * z, (z, v) -> Math.exp(z) - v, (_, _) -> 1, 0));
    Problems.assertRefused(
        "at least 0",
        () -> Objective.poisson(Samples.dense(LINE, new double[] {1, -1, 0, 0, 0}), 0));
  }

  @ParameterizedTest
  @EnumSource(names = {"NEWTON", "EXTRA"})
  void eachCoordinateKeepsItsOwnBounds(Method method) {
    Objective line =
        Objective.squared(Samples.dense(LINE, new double[] {1, 3, 2, 5, 4}), 0)
            .withBounds(new double[] {-9, 2}, new double[] {9, 3});
    try (Solver solver = Solver.builder(line, RING).method(method).build()) {
      assertEquals(Stop.CONVERGED, solver.run(100_000, 1e-10).stop());
      assertArrayEquals(new double[] {0.6, 2}, solver.mean(), 1e-5);
    }
  }

  @Test
  void autoChangesOverAtTheSameIterationAfterACheckpoint() {
    Random random = new Random(1);
    double[][] rows =
        Stream.generate(() -> random.doubles(200).map(u -> 1e4 + u).toArray())
            .limit(2000)
            .toArray(double[][]::new);
    Objective crawling =
        Objective.logistic(
            Samples.dense(
                rows,
                Stream.of(rows)
                    .mapToDouble(row -> row[0] + random.nextDouble() > 10_001 ? 1 : -1)
                    .toArray()),
            1e-4);
    SolverBuilder builder = Solver.builder(crawling, RING).method(Method.AUTO);
    Path file = folder.resolve("run");
    try (Solver whole = builder.build()) {
      whole.run(20);
      assertEquals(Method.ACC_VR, whole.method());
      whole.save(file);
      assertEquals(Stop.CONVERGED, whole.run(100_000, 1e-8).stop());
      assertTrue(
          whole.method() == Method.NEWTON && whole.methodReason().contains("acc-vr was crawling"),
          whole.methodReason());
      try (Solver resumed = builder.resume(file).build()) {
        resumed.run(whole.iteration() - 20);
        assertArrayEquals(whole.mean(), resumed.mean());
        assertEquals(whole.bytesSent(), resumed.bytesSent());
      }
    }
  }

  /** Two features and an intercept, with labels that follow both. */
  private static Samples withFirstValue(double first, boolean counts) {
    var random = new Random(1);
    double[][] rows = new double[200][];
    double[] labels = new double[rows.length];
    for (int row = 0; row < rows.length; row++) {
      rows[row] = new double[] {random.nextGaussian(), random.nextGaussian(), 1};
      double margin = rows[row][0] + rows[row][1] + 2 * random.nextGaussian();
      labels[row] = counts ? Math.rint(Math.exp(margin / 2)) : row == 0 || margin > 0 ? 1 : -1;
    }
    rows[0][0] = first;
    return Samples.dense(rows, labels);
  }

  private static double[] optimum(SolverBuilder builder) {
    try (Solver solver = builder.build()) {
      assertEquals(Stop.CONVERGED, solver.run(60, 1e-9).stop());
      return solver.mean();
    }
  }

  /** On its own side, a row costs nothing, however far out it lies. */
  @ParameterizedTest
  @CsvSource({
    "1e8, 0, 0",
    "9999999999, 0, 0",
    "1e12, 0, 0",
    "9999999999, 1e-12, 0",
    "1e12, 1e-3, 0",
    "999999999, 0, 1e-3"
  })
  void aWildValueDoesNotHideTheOptimum(double wild, double mu, double l1) {
    DoubleFunction<SolverBuilder> with =
        value ->
            newton(
                Objective.logistic(withFirstValue(value, false), mu)
                    .withFreeIntercept()
                    .withL1(l1));
    assertArrayEquals(optimum(with.apply(1e3)), optimum(with.apply(wild)), 1e-3);
  }

  @ParameterizedTest
  @CsvSource({"1e-3, 0", "0, 1e-3"})
  void oneThatIsTooWildGetsNoFalseEstimate(double mu, double l1) {
    try (Solver solver =
        newton(Objective.logistic(withFirstValue(1e20, false), mu).withFreeIntercept().withL1(l1))
            .build()) {
      Outcome outcome = solver.run(200, 1e-9);
      assertEquals(Stop.STALLED, outcome.stop());
      assertTrue(outcome.message().contains("look for wild values"), outcome.message());
    }
  }

  @Test
  void aStartAtWhichOneRowHasAllTheCurvatureHoldsNoColumn() {
    Objective objective = Objective.poisson(withFirstValue(150, true), 0).withFreeIntercept();
    try (Solver solver = newton(objective).start(_ -> new double[] {0.5, 0.5, 0}).build()) {
      assertEquals(Stop.CONVERGED, solver.run(200, 1e-9).stop());
      assertArrayEquals(optimum(newton(objective)), solver.mean(), 1e-4);
      assertEquals(0, solver.undetermined().length);
    }
  }

  /**
   * The third column parts the first rows from the others, over many powers of ten or on top of a
   * timestamp.
   */
  @ParameterizedTest
  @CsvSource({"0, 999999999", "1.7e9, 1000"})
  void aWideRangeDoesNotHideSeparableClasses(double origin, double largest) {
    var random = new Random(1);
    double[][] rows = new double[200][];
    double[] labels = new double[rows.length];
    for (int row = 0; row < rows.length; row++) {
      rows[row] =
          new double[] {
            random.nextGaussian(),
            random.nextGaussian(),
            origin + (row == 0 ? largest : row < 20 ? row : 0),
            1
          };
      labels[row] = row < 20 || rows[row][0] + 2 * random.nextGaussian() > 0 ? 1 : -1;
    }
    try (Solver solver =
        newton(Objective.logistic(Samples.dense(rows, labels), 0).withFreeIntercept()).build()) {
      assertEquals(Stop.NO_OPTIMUM, solver.run(60, 1e-6).stop());
    }
  }

  @Test
  void anEmptyColumnCostsNoFurtherSum() {
    double[][] padded =
        Stream.of(LINE).map(row -> new double[] {row[0], 0, 1}).toArray(double[][]::new);
    long[] rounds =
        Stream.of(LINE, padded)
            .mapToLong(
                rows -> {
                  try (Solver solver =
                      newton(
                              Objective.logistic(
                                      Samples.dense(rows, new double[] {1, -1, -1, 1, 1}), 0)
                                  .withFreeIntercept())
                          .build()) {
                    solver.step();
                    return solver.rounds();
                  }
                })
            .toArray();
    assertEquals(rounds[0], rounds[1]);
  }
}
