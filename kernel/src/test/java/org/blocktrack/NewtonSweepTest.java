package org.blocktrack;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class NewtonSweepTest {
  private static final int MOST_STEPS = 60;

  @Test
  void everyTableReachesItsOptimumOrHasNone() {
    List<Integer> steps = new ArrayList<>();
    assertAll(LongStream.range(0, 402).mapToObj(seed -> () -> check(seed).ifPresent(steps::add)));
    assertTrue(steps.size() > 350, steps.size() + " have an optimum");
    assertTrue(
        steps.stream().sorted().toList().get(steps.size() / 2) <= 10, "the median of the steps");
  }

  private static OptionalInt check(long seed) {
    Tables table = Tables.of(seed);
    String name = "table " + seed + ", " + table;
    List<Map.Entry<double[], Metrics>> path = new ArrayList<>();
    try (Solver solver =
        Solver.builder(table.objective(), Network.ring(5)).method(Method.NEWTON).build()) {
      Outcome outcome =
          solver.run(
              MOST_STEPS,
              f -> 1e-9 * Math.max(1, Math.abs(f)),
              running -> {
                path.add(Map.entry(running.mean(), running.metrics()));
                return 1;
              });
      if (outcome.stop() == Stop.NO_OPTIMUM) {
        assertTrue(table.mu() == 0 && table.l1() == 0 && solver.undetermined().length > 0, name);
        return OptionalInt.empty();
      }
      assertEquals(
          Stop.CONVERGED,
          outcome.stop(),
          name + ": " + outcome + " " + solver.metrics().gapBound());
      int steps = (int) solver.iteration();
      path.add(Map.entry(solver.mean(), solver.metrics()));
      double reached = table.value(solver.mean());
      solver.run(20);
      double least = Math.min(table.value(solver.mean()), lowestNearby(table, solver.mean()));
      double size = Math.max(1, Math.abs(least));
      assertEquals(least, reached, 2e-9 * size, name);
      for (Map.Entry<double[], Metrics> point : path) {
        Metrics claimed = point.getValue();
        double gap = table.value(point.getKey()) - least;
        assertTrue(
            claimed.gapIsEstimated() || gap <= claimed.gapBound() * (1 + 1e-9) + 1e-13 * size,
            name + ": the gap is " + gap + ", over " + claimed.gapBound() + " at " + claimed);
      }
      return OptionalInt.of(steps);
    }
  }

  /** Moves each weight, with the intercept making up for its feature's mean. */
  private static double lowestNearby(Tables table, double[] x) {
    int width = table.rows()[0].length;
    double lowest = Double.POSITIVE_INFINITY;
    for (int at = 0; at < x.length; at += 1 + x.length / 6) {
      int feature = at % width;
      double mean =
          feature == width - 1
              ? 0
              : Arrays.stream(table.rows())
                  .mapToDouble(row -> row[feature])
                  .average()
                  .orElseThrow();
      double spread =
          Arrays.stream(table.rows())
              .mapToDouble(row -> Math.abs(row[feature] - mean))
              .max()
              .orElseThrow();
      for (double move : spread == 0 ? new double[0] : new double[] {-1e-3, 1e-3}) {
        double[] near = x.clone();
        near[at] += move / spread;
        near[at - feature + width - 1] -= mean * move / spread;
        lowest = Math.min(lowest, table.value(near));
      }
    }
    return lowest;
  }
}
