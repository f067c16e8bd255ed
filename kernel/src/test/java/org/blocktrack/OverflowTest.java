package org.blocktrack;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** An exponential that overflows where it does not count must not end a run. */
class OverflowTest {
  private static final Network RING = Network.ring(5);

  private final double[][] rows =
      new Random(1).doubles(100, -2, 2).mapToObj(x -> new double[] {x, 1}).toArray(double[][]::new);

  private Samples counts(double typical) {
    return Samples.dense(
        rows,
        Arrays.stream(rows)
            .mapToDouble(row -> Math.rint(typical * Math.exp(Math.min(row[0], 2) / 2)))
            .toArray());
  }

  private static void assertFindsNewtonsOptimum(Objective objective, SolverBuilder builder) {
    try (Solver newton = Solver.builder(objective, RING).method(Method.NEWTON).build();
        Solver solver = builder.build()) {
      assertEquals(Stop.CONVERGED, newton.run(100, 1e-9).stop());
      assertEquals(Stop.CONVERGED, solver.run(20_000, 1e-7).stop());
      assertArrayEquals(newton.mean(), solver.mean(), 2e-3);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"ADMM", "NETWORK_DANE"})
  void inATrialOfALineSearch(Method method) {
    Objective objective = Objective.poisson(counts(3000), 0.1);
    assertFindsNewtonsOptimum(
        objective, Solver.builder(objective, RING).method(method).damping(300));
  }

  @Test
  void inARowOfWeightZero() {
    double[] weights = new double[rows.length];
    Arrays.fill(weights, 1, weights.length, 1);
    rows[0][0] = 9999;
    Objective objective = Objective.poisson(counts(3), 0.1).withRowWeights(weights);
    assertFindsNewtonsOptimum(
        objective,
        Solver.builder(objective, RING).method(Method.DIGING).steps(Steps.constant(0.05)));
  }

  @Test
  void whereTheHostsLossIsTriedOut() {
    Objective objective =
        Objective.ofMargin(
            counts(350),
            (z, label) -> 1000 * Math.log1p(Math.exp(z)) - label * z,
            (z, label) -> 1000 * Math.exp(z) / (1 + Math.exp(z)) - label,
            250,
            0.1);
    assertFindsNewtonsOptimum(objective, Solver.builder(objective, RING).method(Method.ACC_VR));
  }
}
