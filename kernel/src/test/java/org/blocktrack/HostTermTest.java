package org.blocktrack;

import static org.blocktrack.Problems.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The host's own proximal map or projection. */
class HostTermTest {
  private static final Network RING = Network.ring(4);
  private static final Objective SMOOTH = Problems.logistic(200, 9);

  private static double norm(double[] x) {
    return Math.sqrt(Arrays.stream(x).map(v -> v * v).sum());
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "EXTRA", "NIDS", "EXACT_DIFFUSION"})
  void theHostsL1TermHasTheOptimumOfOursAndATrueBound(Method method, @TempDir Path folder) {
    double lambda = 0.02;
    Objective own =
        SMOOTH.withProximal(
            (x, t) -> Arrays.setAll(x, j -> x[j] - Math.clamp(x[j], -t * lambda, t * lambda)),
            x -> lambda * Arrays.stream(x).map(Math::abs).sum());
    SolverBuilder builder = Solver.builder(own, RING).method(method).threads(2);
    try (Solver exact = Solver.builder(SMOOTH.withL1(lambda), RING).method(Method.NEWTON).build();
        Solver solver = builder.build()) {
      exact.run(100, 1e-14);
      for (int k = 0; k < 30; k++, solver.step()) {
        Metrics now = solver.metrics();
        assertTrue(
            now.objective() - exact.metrics().objective() <= now.gapBound() + 1e-15,
            now.toString());
      }
      solver.save(folder.resolve("run"));
      assertEquals(Stop.CONVERGED, solver.run(100_000, 1e-13).stop());
      assertArrayEquals(exact.mean(), solver.mean(), 2e-6);
      assertEquals(
          Arrays.stream(exact.mean()).filter(v -> v == 0).count(),
          Arrays.stream(solver.mean()).filter(v -> v == 0).count());
      try (Solver resumed = builder.resume(folder.resolve("run")).build()) {
        resumed.run(100_000, 1e-13);
        assertArrayEquals(solver.mean(), resumed.mean());
      }
      assertRefused(
          "proximal map was",
          () -> Solver.builder(SMOOTH, RING).method(method).resume(folder.resolve("run")).build());
    }
  }

  /** The rows are longer than a tile of the mixing. */
  @ParameterizedTest
  @EnumSource(names = {"ACC_VR", "EXTRA", "NIDS", "EXACT_DIFFUSION"})
  void aBallThatJoinsAllCoordinatesHoldsTheNearestPoint(Method method) {
    int n = 3600;
    Objective distance =
        Objective.of(
                n,
                r -> {
                  for (int j = 0; j < n; j++) {
                    r.set(j, r.x(j) - r.agent());
                  }
                })
            .withCurvature(1, 1)
            .withExact(
                (i, x, g) -> {
                  Arrays.setAll(g, j -> x[j] - i);
                  return norm(g) * norm(g) / 2;
                });
    double[] radius = {6};
    Objective inBall =
        distance.withProjection(
            x -> {
              double factor = Math.min(1, radius[0] / norm(x));
              Arrays.setAll(x, j -> factor * x[j]);
            });
    try (Solver solver = Solver.builder(inBall, RING).method(method).fullBatch().build()) {
      for (; radius[0] < 20; radius[0] *= 2) {
        assertEquals(Stop.CONVERGED, solver.solveAgain(2000, 1e-10));
        assertEquals(radius[0], norm(solver.mean()), 1e-11);
        assertEquals(radius[0] / 60, solver.mean()[n - 1], 1e-6);
      }
    }
  }

  @Test
  void whatItCannotDoIsRefused() {
    Objective own = SMOOTH.withProjection(_ -> {});
    assertRefused(
        "These can: ", () -> Solver.builder(own, RING).method(Method.BLOCK_SONATA).build());
    assertRefused(
        "the whole term", () -> Solver.builder(own.withL1(1), RING).method(Method.NIDS).build());
    try (Solver solver = Solver.builder(own.withMu(0), RING).method(Method.AUTO).build()) {
      assertRefused("needs μ above 0", () -> solver.run(10, 1e-3));
    }
    SolverBuilder broken =
        Solver.builder(SMOOTH.withProjection(x -> x[2] = Double.NaN), RING).method(Method.NIDS);
    assertTrue(
        assertThrows(ArithmeticException.class, broken::build)
            .getMessage()
            .contains("NaN in coordinate 2"));
  }
}
