package org.blocktrack;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** Ranks solve one problem, or are refused. */
class RanksAgreeTest {
  private static final int RANKS = 3;
  private static final int ROWS_A_RANK = 40;
  private static final Network RING = Network.ring(2 * RANKS);

  private static Objective holding(int firstRank, int endRank) {
    Random random = new Random(1);
    double[][] rows = new double[RANKS * ROWS_A_RANK][];
    Arrays.setAll(rows, _ -> new double[] {random.nextGaussian(), random.nextGaussian(), 1});
    double[] labels =
        Arrays.stream(rows)
            .mapToDouble(row -> row[0] + random.nextGaussian() > 1 ? 1 : -1)
            .toArray();
    double[] weights = random.doubles(rows.length).toArray();
    int from = firstRank * ROWS_A_RANK;
    int to = endRank * ROWS_A_RANK;
    return Objective.logistic(
            Samples.dense(Arrays.copyOfRange(rows, from, to), Arrays.copyOfRange(labels, from, to)),
            0.1)
        .withRowWeights(Arrays.copyOfRange(weights, from, to))
        .withBalancedClasses()
        .withFreeIntercept();
  }

  private static SolverBuilder over(Transport end) {
    return Solver.builder(holding(end.rank(), end.rank() + 1), RING)
        .transport(end, Duration.ofMinutes(1));
  }

  @Test
  void weightsAndAFreeInterceptGiveTheBitsOfOneProcess() {
    for (Method method : List.of(Method.DIGING, Method.DSGT, Method.ACC_VR)) {
      try (Solver whole = Solver.builder(holding(0, RANKS), RING).method(method).build()) {
        whole.run(10);
        List<String> points =
            new Pipes(RING, RANKS, 100)
                .onEachRank(
                    end -> {
                      try (Solver part = over(end).method(method).build()) {
                        part.run(10);
                        return Arrays.toString(part.x(2 * end.rank()));
                      }
                    });
        assertEquals(Arrays.toString(whole.x(0)), points.getFirst(), method.id());
      }
    }
  }

  @Test
  void everyRankHearsOfTheSettingInWhichOneDiffers() {
    Map<String, UnaryOperator<SolverBuilder>> changes =
        Map.of(
            "chebyshev", builder -> builder.chebyshev(3, -0.9, 0.9),
            "seed", builder -> builder.seed(7),
            "link failures", builder -> builder.method(Method.DSGT).linkFailures(0.2),
            "batch", builder -> builder.batch(3),
            "steps", builder -> builder.steps(Steps.constant(0.1)),
            "precision", builder -> builder.precision(Precision.FLOAT));
    changes.forEach(
        (name, change) ->
            new Pipes(RING, RANKS, 100)
                .onEachRank(
                    end -> {
                      SolverBuilder builder = over(end).method(Method.DSGT);
                      if (name.equals("chebyshev")) {
                        builder.chebyshev(3, -0.4, 0.7);
                      }
                      SolverBuilder own = end.rank() == 2 ? change.apply(builder) : builder;
                      String message =
                          assertThrows(IllegalArgumentException.class, own::build).getMessage();
                      assertTrue(
                          message.startsWith("The ranks disagree: " + name + " is"), message);
                      return message;
                    }));
  }

  @Test
  void differentTolerancesAreRefused() {
    new Pipes(RING, RANKS, 100)
        .onEachRank(
            end -> {
              try (Solver part = over(end).build()) {
                return assertThrows(
                    IllegalArgumentException.class, () -> part.run(100, 0.1 * end.rank()));
              }
            });
  }
}
