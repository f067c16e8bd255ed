package org.blocktrack;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.blocktrack.Problems.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.foreign.Arena;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.blocktrack.internal.objective.QuadraticObjective;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Quadratics, and the squared loss when it takes their form. */
class QuadraticTest {
  private static final Network RING = Network.ring(4);

  @TempDir Path folder;

  /** The Gram matrix of so many random rows that have much in common, with c as a last column. */
  static double[][] gram(int n, int rank, long seed) {
    Random random = new Random(seed);
    double[][] q = new double[n][n + 1];
    for (int r = 0; r < rank; r++) {
      double common = random.nextGaussian();
      double[] u = random.doubles(n + 1, -1, 1).map(value -> value + common).toArray();
      for (int i = 0; i < n; i++) {
        for (int j = 0; j <= n; j++) {
          q[i][j] += u[i] * u[j] / rank;
        }
      }
    }
    return q;
  }

  /** A chain of springs, whose first end is held so firmly. */
  private static double[][] chain(int n, double held) {
    double[][] q = new double[n][n + 1];
    for (int j = 0; j + 1 < n; j++) {
      q[j][j]++;
      q[j + 1][j + 1]++;
      q[j][j + 1] = -1;
      q[j + 1][j] = -1;
    }
    q[0][0] += held;
    q[n - 1][n] = 1;
    return q;
  }

  private static Samples stored(double[][] q, Storage storage, boolean sparse) {
    return Problems.samples(Arena.ofAuto(), q, storage, sparse).scaled(255);
  }

  private static Objective of(double[]... q) {
    return Objective.quadratic(List.of(stored(q, Storage.DOUBLE, false)), 0);
  }

  /** Each Q_i is singular, and their sum is not. */
  static Objective unlike(int n, boolean sparse) {
    return Objective.quadratic(
        IntStream.range(0, 4)
            .mapToObj(i -> stored(gram(n, 3 * n / 4, i), Storage.DOUBLE, sparse))
            .toList(),
        0);
  }

  private static double[] optimum(SolverBuilder builder, double tolerance) {
    try (Solver solver = builder.build()) {
      assertEquals(Stop.CONVERGED, solver.run(2_000_000, tolerance).stop());
      return solver.mean();
    }
  }

  @Test
  void theOptimumAndTheBoundAreThoseOfTheClosedForm() {
    // The sum is [[2, 1], [1, 2]] with c = (3, 0), so x* = (2, −1) and f* = −3.
    Objective objective =
        Objective.quadratic(
            List.of(
                Samples.dense(new double[][] {{1, 1}, {1, 1}}, new double[] {3, 0}),
                Samples.dense(new double[][] {{1, 0}, {0, 1}}, new double[] {0, 0})),
            0);
    try (Solver solver = Solver.builder(objective, Network.ring(2)).method(Method.DSGT).build()) {
      // The lowest eigenvalue is 1, of which the solver proves 2^(−1/4).
      assertEquals(4.5 * Math.pow(2, 0.25), solver.metrics().gapBound(), 1e-12);
      assertEquals(Stop.CONVERGED, solver.run(10_000, 1e-20).stop());
      assertArrayEquals(new double[] {2, -1}, solver.mean(), 1e-9);
      assertEquals(-3, solver.metrics().objective(), 1e-14);
      assertEquals(0, solver.batch());
    }
  }

  @ParameterizedTest
  @EnumSource(
      names = {"S_DIGING", "DRBSGT", "DSGD", "CHOCO", "NEWTON"},
      mode = EnumSource.Mode.EXCLUDE)
  void everyExactMethodSolvesSingularParts(Method method) {
    Objective objective = unlike(8, false);
    assertArrayEquals(
        optimum(Solver.builder(objective, RING).method(Method.NIDS), 1e-16),
        optimum(Solver.builder(objective, RING).method(method), 1e-12),
        1e-5);
  }

  @Test
  @Tag("slow")
  void aRandomQuadraticsBoundIsTrueAndMemorysDefaultStepIsStable() {
    for (int seed = 0; seed < 24; seed++) {
      Random random = new Random(seed);
      int n = 4 + random.nextInt(40);
      int agents = new int[] {1, 2, 5, 9}[seed % 4];
      double[] units = random.doubles(n, -2, 2).map(power -> Math.pow(10, power)).toArray();
      List<Samples> parts = new ArrayList<>();
      for (int agent = 0; agent < agents; agent++) {
        double[][] q =
            seed % 3 == 0 ? chain(n, 1) : gram(n, 1 + random.nextInt(2 * n), random.nextLong());
        double size = Math.exp(random.nextGaussian());
        for (int i = 0; i < n; i++) {
          double[] row = q[i];
          double unit = units[i];
          Arrays.setAll(row, j -> size * row[j] * (unit * (j < n ? units[j] : 1)));
        }
        parts.add(stored(q, Storage.DOUBLE, seed % 2 == 0));
      }
      Network network =
          seed % 5 < 2
              ? Network.star(agents)
              : seed % 5 < 4 ? Network.path(agents) : Network.complete(agents);
      try (Solver solver =
          Solver.builder(Objective.quadratic(parts, 0.05), network)
              .method(Method.DRBSGT_MEMORY)
              .blocks(1 + random.nextInt(n))
              .build()) {
        solver.run(20);
        Metrics early = solver.metrics();
        assertEquals(Stop.CONVERGED, solver.run(3_000_000, 1e-7).stop(), "seed " + seed);
        assertTrue(early.objective() - solver.metrics().objective() <= early.gapBound() + 1e-12);
      }
    }
  }

  @Test
  void blocksNeedFarLessWorkOnCorrelatedCoordinates() {
    Objective objective =
        Objective.quadratic(
            IntStream.range(0, 4)
                .mapToObj(i -> stored(gram(80, 300, i), Storage.FLOAT, false))
                .toList(),
            0);
    long whole = Problems.iterationsTo(1e-8, Solver.builder(objective, RING).method(Method.DSGT));
    long inBlocks =
        Problems.iterationsTo(
            1e-8, Solver.builder(objective, RING).method(Method.DRBSGT_MEMORY).blocks(20));
    assertTrue(inBlocks / 20.0 < whole / 8.0, inBlocks + " against " + whole);
  }

  @Test
  void anL1TermAndABoxGiveTheirClosedForm() {
    Objective objective =
        of(new double[] {2, 0, 0, 7}, new double[] {0, 1, 0, 0.5}, new double[] {0, 0, 4, -3});
    assertArrayEquals(
        new double[] {2, 0, -0.5},
        optimum(
            Solver.builder(objective.withL1(1).withBox(-9, 2), Network.ring(1)).method(Method.AUTO),
            1e-18),
        1e-8);
  }

  @Test
  void theDeferredEngineFollowsTheEagerOneOnSparseMatrices() {
    Objective objective =
        Objective.quadratic(
            IntStream.range(0, 4).mapToObj(i -> stored(chain(90, i), Storage.FLOAT, true)).toList(),
            0.01);
    SolverBuilder builder = Solver.builder(objective, RING).blocks(15);
    assertArrayEquals(
        Problems.stateAfter(builder.engine(Engine.EAGER), 500),
        Problems.stateAfter(builder.engine(Engine.DEFERRED), 500),
        1e-11);
  }

  private static void gaussian(GradientRequest request) {
    for (int j = request.from(); j < request.to(); j++) {
      request.set(j, request.random().nextGaussian() / Math.sqrt(request.batch()));
    }
  }

  @Test
  void noiseIsAddedUnlessExactGradientsAreAskedFor() {
    Objective exact = unlike(8, false);
    Supplier<SolverBuilder> noisy =
        () -> Solver.builder(exact.withNoise(QuadraticTest::gaussian), RING).method(Method.DSGT);
    double[] plain = Problems.stateAfter(Solver.builder(exact, RING).method(Method.DSGT), 9);
    assertArrayEquals(plain, Problems.stateAfter(noisy.get().fullBatch(), 9));
    assertFalse(Arrays.equals(plain, Problems.stateAfter(noisy.get(), 9)));
    assertArrayEquals(
        optimum(Solver.builder(exact, RING).method(Method.NIDS), 1e-12),
        optimum(noisy.get(), 1e-4),
        0.02);
    assertRefused("add withNoise", Solver.builder(exact, RING).batch(5)::build);
    assertRefused(
        "Objective.quadratic", () -> Problems.logistic(9, 3).withNoise(QuadraticTest::gaussian));
  }

  @Test
  void threadsAndACheckpointChangeNoBit() {
    Problems.letWorkersStart();
    Path path = folder.resolve("run");
    for (Objective objective :
        List.of(unlike(300, false).withNoise(QuadraticTest::gaussian), ridge(12_000, 300, false))) {
      Supplier<SolverBuilder> builder = () -> Solver.builder(objective, RING).blocks(3);
      Supplier<SolverBuilder> same =
          objective.smooth() instanceof QuadraticObjective
              ? builder
              : () -> builder.get().fullBatch();
      try (Solver solver = same.get().threads(2).build()) {
        solver.run(11);
        assertTrue(solver.threads() > 1 && solver.usesQuadraticForm());
        solver.save(path);
      }
      assertArrayEquals(
          Problems.stateAfter(same.get(), 25), Problems.stateAfter(same.get().resume(path), 14));
    }
    assertRefused(
        "loss was squared", Solver.builder(unlike(300, true), RING).blocks(3).resume(path)::build);
  }

  @Test
  void matricesThatAreNotSymmetricOrNotConvexAreRefused() {
    assertRefused(
        "not symmetric: it has 1.0 in row 0 and column 1",
        () -> of(new double[] {2, 1, 0}, new double[] {0, 2, 0}));
    assertRefused("-1.0 on the diagonal", () -> of(new double[] {-1, 0}));
    assertRefused("0.0 on the diagonal", () -> of(new double[] {0, 1, 0}, new double[] {1, 0, 0}));
    assertRefused(
        "coordinates 0 to 1",
        () -> of(new double[] {1e-9, 1.001, 0}, new double[] {1.001, 1e9, 0}));
    assertRefused("1 rows and 2 columns", () -> of(new double[] {1, 0, 0}));
    assertRefused("There is no Q_i", () -> Objective.quadratic(List.of(), 0));
    assertRefused(
        "Give 4, one for each agent", Solver.builder(of(new double[] {1, 0}), RING)::build);
    assertRefused(
        "as it needs the rows",
        Solver.builder(unlike(8, true), RING).method(Method.S_DIGING)::build);
  }

  @Test
  void aSingularMatrixThatWasRoundedToFloatIsConvexButHasNoBound() {
    Objective objective =
        Objective.quadratic(List.of(stored(gram(200, 20, 1), Storage.FLOAT, false)), 0);
    try (Solver solver = Solver.builder(objective, Network.ring(1)).build()) {
      assertEquals(Stop.BUDGET, solver.run(10).stop());
      assertRefused("singular", () -> solver.run(10, 1e-3));
    }
  }

  /** Pairs of coordinates that lie far apart, so that no band holds them. */
  private static Samples farPairs(int n, double across) {
    Arena arena = Arena.ofAuto();
    return Samples.sparse(
        arena.allocateFrom(JAVA_LONG, LongStream.rangeClosed(0, n).map(row -> 2 * row).toArray()),
        arena.allocateFrom(
            JAVA_INT,
            IntStream.range(0, 2 * n)
                .map(entry -> entry / 2 % (n / 2) + entry % 2 * n / 2)
                .toArray()),
        arena.allocateFrom(
            JAVA_DOUBLE,
            IntStream.range(0, 2 * n)
                .mapToDouble(entry -> entry % 2 != entry / n ? across : entry < n ? 1 : 9)
                .toArray()),
        Storage.DOUBLE,
        n,
        arena.allocateFrom(JAVA_DOUBLE, DoubleStream.generate(() -> 1).limit(n).toArray()));
  }

  @Test
  void aMatrixTooLargeToFactoriseIsProbedAndBoundedByItsDiagonal() {
    assertRefused("curves downward", () -> Objective.quadratic(List.of(farPairs(20_000, 3.01)), 0));
    try (Solver solver =
        Solver.builder(Objective.quadratic(List.of(farPairs(20_000, 2.99)), 0), Network.ring(1))
            .build()) {
      assertRefused("too large to tell", () -> solver.run(10, 1e-3));
    }
    Objective dominant = Objective.quadratic(List.of(farPairs(20_000, 0.5)), 0);
    assertEquals(
        8.5 / 8.75,
        optimum(Solver.builder(dominant, Network.ring(1)).method(Method.DSGT), 1e-14)[0],
        1e-6);
  }

  static Objective ridge(int rows, int features, boolean sparse) {
    double[][] table = Problems.inClasses(Problems.rows(rows, features - 1, sparse ? 0.1 : 0.9), 7);
    return Objective.squared(
            Problems.samples(Arena.ofAuto(), table, Storage.UNSIGNED_BYTE, sparse), 0.01)
        .withRowWeights(new Random(1).doubles(rows).toArray())
        .withFreeIntercept();
  }

  @Test
  void theSquaredLossFormsItsMatricesOnlyWhereTheyPay() {
    Function<SolverBuilder, Boolean> forms =
        builder -> {
          try (Solver solver = builder.build()) {
            return solver.usesQuadraticForm();
          }
        };
    assertTrue(forms.apply(Solver.builder(ridge(2000, 50, false), RING).fullBatch()));
    assertTrue(forms.apply(Solver.builder(ridge(2000, 50, true), RING).method(Method.DIGING)));
    assertFalse(forms.apply(Solver.builder(ridge(2000, 50, false), RING)));
    assertFalse(forms.apply(Solver.builder(ridge(40, 500, false), RING).fullBatch()));
    assertFalse(forms.apply(Solver.builder(Problems.logistic(2000, 50), RING).fullBatch()));
  }

  @Test
  void squaresThatOverflowAFloatStayAsRows() {
    try (Solver solver =
        Solver.builder(Problems.inUnits(500, 0.1, 1e22, 1e22), RING)
            .method(Method.DIGING)
            .precision(Precision.FLOAT)
            .steps(Steps.constant(1e-30))
            .build()) {
      assertFalse(solver.usesQuadraticForm());
    }
  }

  @Test
  void theMatricesLeadToTheOptimumOfTheRows() {
    for (boolean sparse : List.of(false, true)) {
      Objective objective = ridge(9000, 70, sparse);
      assertArrayEquals(
          optimum(Solver.builder(objective, Network.ring(1)).method(Method.ACC_VR), 1e-16),
          optimum(
              Solver.builder(objective, Network.ring(1)).method(Method.DRBSGT_MEMORY).fullBatch(),
              1e-14),
          1e-5);
    }
  }

  /** So slight a bend passes for rounding in float. Along the ones, only μ − 1 is left. */
  @ParameterizedTest
  @ValueSource(doubles = {0.1, 1.5})
  void aSumThatBendsDownwardTakesFromMu(double mu) {
    int n = 256;
    double[][] q = new double[n][n + 1];
    for (int j = 0; j < n; j++) {
      Arrays.fill(q[j], -10_001.0 / n);
      q[j][j] += 10_000;
      q[j][n] = 1;
    }
    Samples matrix = Problems.samples(Arena.ofAuto(), q, Storage.FLOAT, false).scaled(255);
    try (Solver solver =
        Solver.builder(Objective.quadratic(List.of(matrix), mu), Network.ring(1)).build()) {
      if (mu < 1) {
        assertRefused("Raise μ", () -> solver.run(10, 1e-3));
      } else {
        double gap = n / (2 * (mu - 1));
        assertTrue(solver.metrics().gapBound() >= gap);
        assertTrue(solver.metrics().gapBound() <= 2 * gap);
      }
    }
  }
}
