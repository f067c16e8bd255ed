package org.blocktrack;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.foreign.Arena;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A run tells the truth about how it ended. */
class EndingTest {
  private static final Network RING = Network.ring(5);

  private static Outcome run(SolverBuilder builder, long iterations) {
    try (Solver solver = builder.build()) {
      return solver.run(iterations);
    }
  }

  private static SolverBuilder dsgt(Objective objective, double step) {
    return Solver.builder(objective, RING).method(Method.DSGT).steps(Steps.constant(step));
  }

  private static void assertEnded(String words, Outcome outcome) {
    assertEquals(Stop.DIVERGED, outcome.stop());
    assertTrue(outcome.message().contains(words), outcome.message());
  }

  @ParameterizedTest
  @CsvSource({"2.1, 500", "3, 40", "1000, 5"})
  void aHostsRunawayIsDivergence(double step, int iterations) {
    Objective host = Objective.of(1, request -> request.set(0, request.x(0) - request.agent()));
    assertEnded("Try a first step", run(dsgt(host, step), iterations));
  }

  @ParameterizedTest
  @CsvSource({"0, 1, 20", "0, 1e9, 20", "1e-30, 1, 20", "0.1, 1e9, 20", "0, 1, 1"})
  void aHugeObjectiveIsDivergenceWhateverMuAndTheUnits(double mu, double unit, int iterations) {
    double step = (iterations == 1 ? 1e9 : 15) / unit / unit;
    assertEnded("Try", run(dsgt(Problems.inUnits(200, mu, unit, unit), step), iterations));
  }

  @Test
  void aHostThatStepsByItselfIsToldToo() {
    Objective ascent = Objective.of(1, request -> request.set(0, request.agent() - request.x(0)));
    assertEnded("Diverged", run(dsgt(ascent, 0.1), 500));
    try (Solver solver = dsgt(Objective.external(1), 2.1).build()) {
      assertThrows(
          ArithmeticException.class,
          () -> {
            while (solver.iteration() < 500) {
              solver.ask().forEach(Problems::separableGradient);
              solver.tell();
            }
          });
    }
  }

  @Test
  void aRightGradientThatOverflowsNamesTheStep() {
    Objective steep = Objective.of(1, r -> r.set(0, Math.exp(r.x(0)) - 1000 * (1 + r.agent())));
    assertEnded("Try a first step of 0.1", run(dsgt(steep, 1), 100));
  }

  @Test
  void anOptimumThatIsFarAwayIsNoDivergence() {
    Objective twoWells = Objective.of(1, r -> r.set(0, Math.pow(r.x(0), 3) / 1e16 - r.x(0)));
    try (Solver solver = dsgt(twoWells, 0.05).start(_ -> new double[] {1}).build()) {
      assertEquals(Stop.BUDGET, solver.run(2000).stop());
      assertEquals(1e8, solver.mean()[0], 1e-3);
    }
    Objective oneSteepBlock =
        Objective.of(
                16,
                request -> {
                  for (int j = request.from(); j < request.to(); j++) {
                    request.set(j, request.x(j) - (j == 9 ? 1e12 : 1e-3) * (1 + request.agent()));
                  }
                })
            .withCurvature(1, 1);
    for (int seed = 0; seed < 20; seed++) {
      assertEquals(
          Stop.BUDGET, run(Solver.builder(oneSteepBlock, RING).blocks(16).seed(seed), 900).stop());
    }
    assertEquals(
        Stop.BUDGET, run(Solver.builder(Problems.inUnits(200, 0, 1e-9, 1e-9), RING), 900).stop());
    SolverBuilder fromAfar =
        Solver.builder(Problems.inUnits(200, 0, 1, 1), RING).start(_ -> new double[] {1e12, 0});
    assertEquals(Stop.BUDGET, run(fromAfar, 3).stop());
  }

  @ParameterizedTest
  @EnumSource(names = {"EAGER", "DEFERRED"})
  void aBadGradientIsBlamedOnTheCallback(Engine engine) {
    Objective host =
        Objective.of(
            4,
            request -> {
              Problems.separableGradient(request);
              if (request.agent() == 3 && request.x(2) > 1) {
                request.set(2, Double.NaN);
              }
            });
    Outcome outcome = run(dsgt(host, 0.05).engine(engine).threads(2), 1000);
    assertEnded("gradient for agent 3 was NaN in coordinate 2", outcome);
    assertFalse(outcome.message().contains("step"), outcome.message());
  }

  @Test
  void aBadExactGradientIsBlamedOnItsSource() {
    Objective host =
        Objective.of(4, Problems::separableGradient)
            .withCurvature(1, 3)
            .withExact((_, _, gradient) -> gradient[0] = Double.NaN);
    try (Solver solver = Solver.builder(host, RING).build()) {
      assertEnded("exact objective's gradient", solver.run(Long.MAX_VALUE, 1e-3));
    }
  }

  @Test
  void changedDataIsBlamedByRow() {
    Samples samples =
        Problems.samples(Arena.ofAuto(), Problems.rows(30, 4, 1), Storage.DOUBLE, false);
    try (Solver solver = Solver.builder(Objective.logistic(samples, 0.1), RING).build()) {
      solver.run(3);
      samples.data().values().setAtIndex(ValueLayout.JAVA_DOUBLE, 7 * 4, Double.NaN);
      assertEnded("samples have changed since they were made. Row 7", solver.run(1000));
    }
  }

  @Test
  void aStartThatIsGoodEnoughIsKept() {
    Objective objective = Problems.logistic(200, 20);
    double[] best;
    try (Solver solver = Solver.builder(objective, RING).method(Method.AUTO).build()) {
      solver.run(100_000, 1e-12);
      best = solver.mean();
    }
    try (Solver solver = Solver.builder(objective, RING).start(_ -> best).build()) {
      assertEquals(Stop.CONVERGED, solver.run(1_000_000, 1e-9).stop());
      assertEquals(0, solver.iteration());
      assertArrayEquals(best, solver.mean(), 1e-15);
    }
  }

  @Test
  void aSampledHostsExactObjectiveIsSeldomCalled() {
    AtomicInteger passes = new AtomicInteger();
    Objective host =
        Objective.of(7850, _ -> {})
            .withCurvature(1, 1)
            .withExact((agent, _, gradient) -> gradient[0] = passes.addAndGet(agent == 0 ? 1 : 0));
    try (Solver solver = Solver.builder(host, RING).method(Method.DSGT).build()) {
      solver.run(2000, 1e-6);
    }
    long rowsInGradients = 2000 * 5 * 100;
    assertTrue(passes.get() * 60_000L < rowsInGradients / 2, passes + " passes over 60,000 rows");
  }

  @ParameterizedTest
  @CsvSource({"EXTRA, 0.1", "EXTRA, 0.7", "BLOCK_SONATA, 0.1", "BLOCK_SONATA, 0.7"})
  void theMeanLiesOnTheBoxAndFloatReachesIt(Method method, double end) {
    Objective boxed = Problems.inUnits(200, 0.01, 1, 1, 1).withBox(-end, end);
    for (Precision precision : Precision.values()) {
      try (Solver solver =
          Solver.builder(boxed, Network.ring(7)).method(method).precision(precision).build()) {
        assertEquals(Stop.CONVERGED, solver.run(100_000, 1e-10).stop());
        solver.run(2000);
        assertArrayEquals(new double[] {end, end, end}, solver.mean());
        assertTrue(Arrays.stream(solver.x(3)).allMatch(value -> value <= end));
      }
    }
  }

  @Test
  void rhoAndTheStepDoNotDependOnHowOftenThePeriodIsListed() {
    Objective host = Objective.of(1, Problems::separableGradient).withCurvature(0.1, 1);
    for (Network once : List.of(Network.directedRing(10), Network.path(6))) {
      Network repeated = Network.varying(Collections.nCopies(1000, once.weights(0)));
      assertEquals(once.rho(), repeated.rho(), 1e-12);
      try (Solver plain = Solver.builder(host, once).method(Method.DIGING).build();
          Solver listed = Solver.builder(host, repeated).method(Method.DIGING).build()) {
        assertEquals(plain.steps().at(0), listed.steps().at(0), 1e-12);
      }
    }
  }

  @Test
  @Tag("slow")
  void aLongPeriodHasTheRhoOfItsProduct() {
    Network ring = Network.directedRing(10);
    List<double[][]> period = new ArrayList<>(Collections.nCopies(999, ring.weights(0)));
    period.add(identity(10));
    assertEquals(Math.pow(ring.rho(), 0.999), Network.varying(period).rho(), 1e-9);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 10, 200})
  void agentsThatSeldomMeetGetAStepThatConverges(int length) {
    List<double[][]> period = new ArrayList<>(Collections.nCopies(length - 1, identity(4)));
    period.add(Network.complete(4).weights(0));
    double[] curvatures = {1, 0.05, 0.05, 0.5};
    Objective unlike =
        Objective.of(1, r -> r.set(0, curvatures[r.agent()] * r.x(0) - 0.4)).withCurvature(0.05, 1);
    try (Solver solver =
        Solver.builder(unlike, Network.varying(period)).method(Method.DIGING).build()) {
      assertEquals(Stop.BUDGET, solver.run(40_000).stop());
      assertEquals(1, solver.mean()[0], 1e-9);
    }
  }

  private static double[][] identity(int agents) {
    double[][] matrix = new double[agents][agents];
    IntStream.range(0, agents).forEach(i -> matrix[i][i] = 1);
    return matrix;
  }
}
