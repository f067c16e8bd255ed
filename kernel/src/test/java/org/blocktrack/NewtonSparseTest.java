package org.blocktrack;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sparse rows have loops of their own, which must give what the same rows give when dense. */
class NewtonSparseTest {
  private static Samples samples(double[][] rows, boolean sparse) {
    return Problems.samples(Arena.ofAuto(), rows, Storage.DOUBLE, sparse).scaled(255);
  }

  private static void assertSameAsDense(double[][] rows, Function<Samples, Objective> objective) {
    double[][] ends = new double[2][];
    for (int kind = 0; kind < ends.length; kind++) {
      try (Solver solver =
          Solver.builder(objective.apply(samples(rows, kind == 1)), Network.ring(3))
              .method(Method.NEWTON)
              .build()) {
        solver.step();
        ends[kind] = solver.mean();
      }
    }
    assertArrayEquals(ends[0], ends[1], 1e-9);
  }

  /** One step shows a wrong Hessian, which later steps would make up for. */
  @ParameterizedTest
  @CsvSource({"true, true", "true, false", "false, true", "false, false"})
  void rowsOfEveryLengthSumTheSameHessian(boolean ones, boolean withAFullColumn) {
    var random = new Random(1);
    int width = 150;
    double[][] rows = new double[330][width + 1];
    for (int r = 0; r < rows.length; r++) {
      for (int entry = 0; entry < r % 11; entry++) {
        rows[r][random.nextInt(width - 1)] = ones ? 1 : random.nextGaussian();
      }
      if (withAFullColumn) {
        rows[r][7] = ones ? 1 : 100 + random.nextDouble();
      }
      rows[r][width - 1] = 1;
      rows[r][width] = random.nextInt(4);
    }
    assertSameAsDense(rows, each -> Objective.poisson(each, 0.01).withFreeIntercept());
    assertSameAsDense(rows, each -> Objective.squared(each, 0.01));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 5})
  void wideRowsMayLeaveAgentsWithoutAnEntry(int filled) {
    int width = 1100;
    double[][] rows = new double[9][width + 1];
    for (int r = 0; r < rows.length; r++) {
      rows[r][100 * r] = r < filled ? 2 : 0;
      rows[r][width] = r + 1;
    }
    int[] owners = IntStream.range(0, rows.length).map(r -> r / 3).toArray();
    try (Solver solver =
        Solver.builder(
                Objective.squared(samples(rows, true), 1.0 / 9).withOwners(owners), Network.ring(3))
            .method(Method.NEWTON)
            .build()) {
      assertEquals(Stop.CONVERGED, solver.run(5, 1e-20).stop());
      // Each weight minimises (2x − v)² + x².
      double[] optimum = new double[width];
      IntStream.range(0, filled).forEach(r -> optimum[100 * r] = 0.4 * (r + 1));
      assertArrayEquals(optimum, solver.mean(), 1e-10);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aLongRowHasAMarginForEachClass(boolean sparse) {
    int width = 600;
    double[][] rows = new double[2][width + 1];
    Arrays.setAll(rows[1], column -> column % 2);
    double[] weights = IntStream.range(0, 2 * width).asDoubleStream().toArray();
    Samples samples = samples(rows, sparse);
    assertArrayEquals(new double[] {0, 0}, samples.margins(0, weights));
    // The first 300 odd numbers add up to 300².
    assertArrayEquals(new double[] {90_000, 90_000 + 300 * width}, samples.margins(1, weights));
  }

  /** Its working set grows several times, and coordinate descent alone would crawl. */
  @Test
  void aLassoOnCorrelatedColumnsMeetsItsConditionsInAFewSteps() {
    var random = new Random(1);
    int width = 400;
    double l1 = 1e-4;
    double[][] rows = new double[900][width + 1];
    for (double[] row : rows) {
      int from = random.nextInt(width - 8);
      double common = random.nextGaussian();
      for (int column = from; column < from + 8; column++) {
        row[column] = common + 0.1 * random.nextGaussian();
        row[width] += column % 3 * row[column];
      }
    }
    Samples samples = samples(rows, true);
    try (Solver solver =
        Solver.builder(Objective.squared(samples, 0).withL1(l1), Network.ring(3))
            .method(Method.NEWTON)
            .build()) {
      assertEquals(Stop.CONVERGED, solver.run(10, 1e-11).stop());
      double[] x = solver.mean();
      double[] errors =
          IntStream.range(0, rows.length)
              .mapToDouble(r -> samples.margin(r, x) - rows[r][width])
              .toArray();
      for (int column = 0; column < width; column++) {
        double slope = 0;
        for (int r = 0; r < rows.length; r++) {
          slope += errors[r] * rows[r][column] / rows.length;
        }
        assertEquals(-l1 * Math.signum(x[column]), slope, x[column] == 0 ? l1 + 1e-9 : 1e-7);
      }
    }
  }
}
