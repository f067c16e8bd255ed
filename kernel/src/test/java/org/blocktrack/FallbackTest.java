package org.blocktrack;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Problems on which the curvature that acc-vr meets says little of that to come. */
class FallbackTest {
  @TempDir Path folder;

  private static double[][] rows(double offset) {
    Random random = new Random(3);
    double[][] rows = new double[120][];
    Arrays.setAll(
        rows, _ -> new double[] {offset + 8 * random.nextGaussian(), random.nextGaussian(), 1});
    return rows;
  }

  private static double[] margins(double[][] rows, double offset) {
    Random random = new Random(4);
    return Arrays.stream(rows)
        .mapToDouble(row -> (row[0] - offset) / 8 + row[1] + random.nextGaussian())
        .toArray();
  }

  private static SolverBuilder nearlyAllKink() {
    double[][] rows = rows(30);
    double[] labels = Arrays.stream(margins(rows, 30)).map(margin -> 1e4 * margin).toArray();
    Objective huber = Objective.huber(Samples.dense(rows, labels), 1, 1e-8).withFreeIntercept();
    return Solver.builder(huber, Network.ring(4)).method(Method.ACC_VR);
  }

  @Test
  void hubersLossWithLargeLabelsConverges() {
    try (Solver solver = nearlyAllKink().build()) {
      assertEquals(Stop.CONVERGED, solver.run(100_000, 1e-3).stop());
    }
  }

  @Test
  void aBoxWithoutZeroBesideAnOffsetConverges() {
    double[][] rows = rows(2000);
    double[] labels = Arrays.stream(margins(rows, 2000)).map(Math::signum).toArray();
    Objective boxed =
        Objective.logistic(Samples.dense(rows, labels), 0.01).withFreeIntercept().withBox(0.1, 1);
    try (Solver solver = Solver.builder(boxed, Network.ring(5)).method(Method.ACC_VR).build()) {
      assertEquals(Stop.CONVERGED, solver.run(100_000, 1e-6).stop());
    }
  }

  /** Some of the checkpoints fall between a review and the return that it asks for. */
  @Test
  @Tag("slow")
  void neitherCheckpointsNorReadingsChangeThePath() {
    int iterations = 900;
    double[] unbroken;
    try (Solver solver = nearlyAllKink().build()) {
      solver.run(iterations);
      unbroken = solver.mean();
    }
    try (Solver solver = nearlyAllKink().build()) {
      for (int k = 0; k < iterations; k++) {
        solver.step();
      }
      assertTrue(!Arrays.equals(unbroken, solver.mean()), "The run must have had a setback.");
    }
    Path saved = folder.resolve("run");
    for (int k = 0; k < iterations; k += 3) {
      try (Solver solver = (k == 0 ? nearlyAllKink() : nearlyAllKink().resume(saved)).build()) {
        solver.run(3);
        solver.metrics();
        solver.save(saved);
      }
    }
    try (Solver solver = nearlyAllKink().resume(saved).build()) {
      assertArrayEquals(unbroken, solver.mean());
    }
  }

  @Test
  void aCheckIsNeverTakenFromAnEarlierRun() {
    double[] target = {1};
    Objective moving =
        Objective.of(1, request -> request.set(0, request.x(0) - target[0]))
            .withCurvature(1, 1)
            .withExact(
                (_, x, gradient) -> {
                  gradient[0] = x[0] - target[0];
                  return gradient[0] * gradient[0] / 2;
                });
    try (Solver solver =
        Solver.builder(moving, Network.ring(4)).method(Method.NIDS).fullBatch().build()) {
      solver.run(10_000, 1e-9);
      target[0] = 100;
      assertTrue(solver.metrics().gapBound() > 1);
      target[0] = 50;
      assertEquals(Stop.CONVERGED, solver.run(10_000, 1e-9).stop());
      assertEquals(50, solver.mean()[0], 1e-3);
      assertEquals(solver.iteration(), solver.bestMetrics().orElseThrow().iteration());
    }
  }
}
