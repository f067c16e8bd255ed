package org.blocktrack;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class LossFunctionTest {
  private static final Samples COUNTS =
      Samples.dense(new double[][] {{-1, 1}, {1, 1}, {-1, 1}, {1, 1}}, new double[] {2, 6, 6, 2});

  /** The slope is 0 by symmetry, so the intercept is ln 4. */
  @Test
  void aLossWithoutABoundRunsOnGivenStepsAndRefusesDefaultOnes() {
    Objective objective = Objective.poisson(COUNTS, 0.1).withFreeIntercept().withL1(0.01);
    SolverBuilder builder = Solver.builder(objective, Network.ring(2)).method(Method.NIDS);
    String refusal = assertThrows(IllegalArgumentException.class, builder::build).getMessage();
    assertTrue(refusal.contains("has no bound. These can: newton."), refusal);
    try (Solver solver = builder.steps(Steps.constant(0.1)).build()) {
      assertEquals(Stop.CONVERGED, solver.run(10_000, 1e-12).stop());
      assertArrayEquals(new double[] {0, Math.log(4)}, solver.mean(), 1e-5);
      assertEquals(0, solver.metrics().gradientNorm(), 1e-5);
    }
  }

  @Test
  void everyLossHasTheSlopesOfItsValue() {
    for (LossFunction loss : LossFunction.all()) {
      double[] margins =
          loss.labels() == LossFunction.Labels.CLASSES
              ? new double[] {0.3, -1, 2}
              : new double[] {0.3};
      double[] moved = margins.clone();
      moved[0] += 1e-7;
      assertEquals(
          (loss.value(moved, 1) - loss.value(margins, 1)) / 1e-7,
          loss.slopes(margins, 1)[0],
          1e-6,
          loss.id());
      assertSame(loss, LossFunction.of(loss.id()));
    }
  }

  @Test
  void onlyALossWithADeltaTakesOne() {
    assertEquals(2 * (5 - 1), LossFunction.of("huber").withDelta(2).value(new double[] {5}, 0));
    assertThrows(IllegalArgumentException.class, () -> LossFunction.of("squared").withDelta(2));
    assertThrows(IllegalArgumentException.class, () -> LossFunction.of("hubert"));
    assertEquals(LossFunction.of("huber"), LossFunction.of("huber").withDelta(1));
    assertThrows(
        IllegalArgumentException.class, () -> LossFunction.of("squared").value(new double[2], 1));
    assertThrows(
        IllegalArgumentException.class, () -> LossFunction.of("softmax").slopes(new double[2], 2));
    assertThrows(
        IllegalArgumentException.class, () -> LossFunction.of("logistic").objective(COUNTS, 2, 1));
  }
}
