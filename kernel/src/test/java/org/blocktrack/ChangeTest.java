package org.blocktrack;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static org.blocktrack.Problems.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Changing a live solver's problem. */
class ChangeTest {
  private static final Network RING = Network.ring(4);
  private static final double[][] ROWS = Problems.rows(400, 6, 0.7);
  private static final Samples ALL = samples(ROWS);
  private static final Samples EARLY = samples(Arrays.copyOf(ROWS, 300));

  @TempDir Path folder;

  private static Samples samples(double[][] rows) {
    return Problems.samples(Arena.ofAuto(), rows, Storage.DOUBLE, false);
  }

  private static double optimum(Objective objective) {
    try (Solver solver = Solver.builder(objective, RING).method(Method.NEWTON).build()) {
      assertEquals(Stop.CONVERGED, solver.run(100, 1e-13).stop());
      return solver.metrics().objective();
    }
  }

  /**
   * μ, the labels, the weights, more rows for the last agent, the loss, and then λ and the bounds.
   */
  private static List<Objective> changes(Method method) {
    Objective first = Objective.logistic(EARLY, 0.5);
    Random random = new Random(1);
    double[] flipped = IntStream.range(0, 300).mapToDouble(row -> -EARLY.label(row)).toArray();
    Objective grown = Objective.logistic(ALL, 0.2).withShardSizes(75, 75, 75, 175);
    List<Objective> changes =
        new ArrayList<>(
            List.of(
                first,
                first.withMu(0.05),
                Objective.logistic(EARLY.withLabels(flipped), 0.2),
                first.withRowWeights(random.doubles(300).toArray()),
                grown,
                Objective.squared(ALL, 0.3),
                Objective.squared(ALL, 0.3).withMu(3)));
    if (method == Method.AUTO || method.has(Ability.PROXIMAL_TERM)) {
      Collections.addAll(
          changes,
          grown.withL1(0.02),
          grown.withL1(0.005),
          grown.withBounds(
              random.doubles(6, -0.2, 0.1).toArray(), random.doubles(6, 0.1, 0.2).toArray()),
          grown);
    }
    return changes;
  }

  @ParameterizedTest
  @EnumSource
  void everyChangeEndsAtItsOptimumAndResumesToTheSameBits(Method method) {
    Function<Objective, SolverBuilder> builder =
        objective -> Solver.builder(objective, RING).method(method).seed(3);
    Path file = folder.resolve("run");
    try (Solver solver = builder.apply(changes(method).getFirst()).build()) {
      double tolerance = solver.steps().at(1) < solver.steps().at(0) ? 2e-4 : 1e-9;
      for (Objective objective : changes(method)) {
        double[] before = solver.x(1);
        long iteration = solver.iteration();
        solver.change(objective);
        assertEquals(iteration, solver.iteration());
        assertTrue(solver.latestMetrics().isEmpty());
        if (objective.proximal().isNone() && solver.method() == Method.DSGT) {
          assertArrayEquals(before, solver.x(1));
        }
        solver.save(file);
        solver.run(150);
        try (Solver resumed = builder.apply(objective).resume(file).build()) {
          resumed.run(150);
          assertArrayEquals(Problems.state(solver, 4), Problems.state(resumed, 4));
          assertEquals(solver.bytesSent(), resumed.bytesSent());
        }
        assertEquals(Stop.CONVERGED, solver.run(500_000, tolerance).stop());
        assertEquals(optimum(objective), solver.metrics().objective(), tolerance);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"DRBSGT_MEMORY", "DSGT", "S_DIGING", "ACC_VR", "NIDS", "BEER", "GSGT"})
  void theTrackersSumToTheNewGradientsAtOnce(Method method) {
    SolverBuilder builder = Solver.builder(Objective.logistic(EARLY, 0.5), RING).method(method);
    boolean remembersRows = method.definition().estimator().remembersRows();
    try (Solver solver =
        (remembersRows ? builder : builder.fullBatch()).steps(Steps.constant(0.2)).build()) {
      solver.run(40);
      Objective next = Objective.logistic(ALL, 0.1);
      solver.change(next);
      MemorySegment x =
          Arena.ofAuto().allocateFrom(JAVA_DOUBLE, Arrays.copyOf(Problems.state(solver, 4), 24));
      MemorySegment g = Arena.ofAuto().allocate(JAVA_DOUBLE, 24);
      try (GradientPass pass = GradientPass.over(next, 4, Precision.DOUBLE, x, g)) {
        pass.apply();
      }
      assertArrayEquals(
          g.toArray(JAVA_DOUBLE),
          IntStream.range(0, 4).mapToObj(solver::g).flatMapToDouble(Arrays::stream).toArray(),
          1e-14);
      for (int j = 0; j < 6; j++) {
        int coordinate = j;
        assertEquals(
            0,
            IntStream.range(0, 4)
                .mapToDouble(i -> solver.y(i)[coordinate] - solver.g(i)[coordinate])
                .sum(),
            1e-13);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(
      names = {"DRBSGT_MEMORY", "ACC_VR", "NEWTON", "BEER", "R_FAST", "ATC", "EXTRA", "ADMM"})
  void ranksChangeToTheBitsOfOneProcess(Method method) {
    Function<Solver, Function<Samples, String>> course =
        solver ->
            rows -> {
              solver.run(7);
              solver.change(Objective.logistic(rows, 0.05));
              solver.run(3);
              solver.change(Objective.squared(rows, 0.2));
              solver.run(9);
              solver.solveAgain(5, 0);
              return Arrays.toString(solver.x(3));
            };
    Function<Samples, SolverBuilder> builder =
        rows -> {
          SolverBuilder made =
              Solver.builder(Objective.logistic(rows, 0.5), RING)
                  .method(method)
                  .engine(Engine.EAGER);
          if (method.has(Ability.DAMPING)) {
            made.damping(2);
          }
          return method.has(Ability.STEPS) ? made.steps(Steps.constant(0.1)) : made;
        };
    List<String> parts =
        new Pipes(RING, 2, 100)
            .onEachRank(
                end -> {
                  Samples own =
                      samples(Arrays.copyOfRange(ROWS, 200 * end.rank(), 200 * end.rank() + 200));
                  try (Solver solver =
                      builder.apply(own).transport(end, Duration.ofMinutes(1)).build()) {
                    return end.rank() == 1
                        ? course.apply(solver).apply(own)
                        : assertThrows(
                                IllegalArgumentException.class,
                                () -> course.apply(solver).apply(own))
                            .getMessage();
                  }
                });
    try (Solver whole = builder.apply(ALL).build()) {
      assertEquals(course.apply(whole).apply(ALL), parts.get(1));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"DRBSGT", "NEWTON"})
  void aSenselessChangeLeavesTheSolverAsItWas(Method method) {
    SolverBuilder builder = Solver.builder(Objective.logistic(EARLY, 0.5), RING).method(method);
    try (Solver solver = builder.build()) {
      solver.run(2);
      assertRefused(
          "6 weights, and the new objective 5", () -> solver.change(Problems.logistic(30, 5)));
      assertRefused(
          "in another way", () -> solver.change(Objective.of(6, Problems::separableGradient)));
      assertRefused(
          "one for each agent",
          () -> solver.change(Objective.logistic(ALL, 1).withShardSizes(200, 200)));
      assertRefused(
          "These can", () -> solver.change(Objective.logistic(ALL, 1).withProjection(_ -> {})));
      solver.run(
          1,
          0,
          live -> {
            assertThrows(
                IllegalStateException.class, () -> live.change(Objective.logistic(ALL, 1)));
            return 9;
          });
      solver.run(2);
      assertArrayEquals(Problems.stateAfter(builder, 5), Problems.state(solver, 4));
    }
  }

  @Test
  void rowsThatWereRefilledInPlaceAreReadAgain() {
    MemorySegment values =
        Arena.ofAuto().allocateFrom(JAVA_DOUBLE, new Random(1).doubles(2400).toArray());
    MemorySegment labels =
        Arena.ofAuto().allocateFrom(JAVA_DOUBLE, new Random(2).doubles(400).toArray());
    for (Method method : List.of(Method.NEWTON, Method.NIDS)) {
      try (Solver solver =
          Solver.builder(
                  Objective.squared(Samples.dense(values, Storage.DOUBLE, 6, labels), 0.1), RING)
              .method(method)
              .build()) {
        solver.run(10_000, 1e-10);
        values.copyFrom(
            MemorySegment.ofArray(
                new Random(method.name().length()).doubles(2400, -3, 3).toArray()));
        Objective next = Objective.squared(Samples.dense(values, Storage.DOUBLE, 6, labels), 0.1);
        solver.change(next);
        assertEquals(Stop.CONVERGED, solver.run(10_000, 1e-10).stop());
        assertEquals(optimum(next), solver.metrics().objective(), 1e-10);
      }
    }
  }

  @Test
  void newtonKeepsTheHessianOfAQuadraticWhenOnlyAStrengthChanges() {
    Objective ridge = Objective.squared(ALL, 0.1);
    try (Solver solver = Solver.builder(ridge, RING).method(Method.NEWTON).build()) {
      solver.run(10, 1e-12);
      double first = solver.numbersSent();
      solver.change(ridge.withMu(0.01));
      solver.run(10, 1e-12);
      assertEquals(2, solver.iteration());
      assertTrue(
          solver.numbersSent() - first < 0.7 * first, solver.numbersSent() + " after " + first);
      assertEquals(optimum(ridge.withMu(0.01)), solver.metrics().objective(), 1e-13);
    }
  }

  @Test
  void theDeferredEngineAndTheHostsLoopGoOn() {
    Objective wide = Problems.sparseLogistic(60, 300, 0.05);
    List<double[]> states =
        Stream.of(Engine.EAGER, Engine.DEFERRED)
            .map(
                engine -> {
                  try (Solver solver =
                      Solver.builder(wide, RING)
                          .method(Method.DRBSGT_MEMORY)
                          .blocks(30)
                          .engine(engine)
                          .build()) {
                    solver.run(50);
                    solver.change(wide.withMu(1));
                    solver.run(50);
                    return Problems.state(solver, 4);
                  }
                })
            .toList();
    assertArrayEquals(states.get(0), states.get(1), 1e-12);
    try (Solver solver =
        Solver.builder(Objective.external(2), RING)
            .method(Method.NIDS)
            .steps(Steps.constant(0.3))
            .build()) {
      for (double end : new double[] {0.5, 1}) {
        solver.change(Objective.external(2).withBox(0, end));
        for (int k = 0; k < 300; k++) {
          solver.ask().forEach(Problems::separableGradient);
          solver.tell();
        }
        assertArrayEquals(new double[] {end, end}, solver.mean(), 1e-9);
      }
    }
  }

  @Test
  void aSmallChangeOfTheHostsTargetsNeedsAFractionOfTheIterations() {
    double[] targets = {-30, 10, 25, -5, 40, 0};
    double[] pulls = {1, 5, 20, 2, 9, 40};
    Objective objective =
        Objective.of(1, r -> r.set(0, pulls[r.agent()] * (r.x(0) - targets[r.agent()])))
            .withCurvature(1, 40)
            .withExact(
                (i, x, g) -> {
                  g[0] = pulls[i] * (x[0] - targets[i]);
                  return g[0] * (x[0] - targets[i]) / 2;
                });
    try (Solver solver =
        Solver.builder(objective, Network.ring(6)).method(Method.NIDS).fullBatch().build()) {
      solver.run(10_000, 1e-9);
      long cold = solver.iteration();
      targets[0] += 0.01;
      assertEquals(Stop.CONVERGED, solver.solveAgain(10_000, 1e-9));
      assertTrue(solver.iteration() - cold <= 40, cold + " and then " + solver.iteration());
      assertEquals(870.01 / 77, solver.mean()[0], 1e-5);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "NIDS"})
  void aQuadraticIsSolvedAgainWithoutAllocating(Method method) {
    MemorySegment c =
        Arena.ofAuto()
            .allocate(JAVA_DOUBLE, 2)
            .copyFrom(MemorySegment.ofArray(new double[] {1, -1}));
    Samples q =
        Samples.dense(Arena.ofAuto().allocateFrom(JAVA_DOUBLE, 2, 0, 0, 1), Storage.DOUBLE, 2, c);
    Objective objective =
        Objective.quadratic(List.of(q, q, q, q), 0)
            .withBounds(new double[] {-1, -0.5}, new double[] {9, 9});
    double[] x = new double[2];
    try (Solver solver = Solver.builder(objective, RING).method(method).build()) {
      solver.timeLimit(Duration.ofMinutes(1));
      AllocationTest.assertSettlesAtZeroBytes(
          () -> {
            c.setAtIndex(JAVA_DOUBLE, 0, 4 - c.getAtIndex(JAVA_DOUBLE, 0));
            assertEquals(Stop.CONVERGED, solver.solveAgain(1000, 1e-14));
            solver.mean(x);
            assertEquals(c.getAtIndex(JAVA_DOUBLE, 0) / 2, x[0], 1e-6);
            assertEquals(-0.5, x[1]);
          },
          50);
      long before = solver.iteration();
      c.setAtIndex(JAVA_DOUBLE, 1, Double.NaN);
      assertRefused("not finite", () -> solver.solveAgain(1000, 1e-14));
      assertEquals(before, solver.iteration());
      c.setAtIndex(JAVA_DOUBLE, 1, 2);
      assertEquals(Stop.CONVERGED, solver.solveAgain(1000, 1e-14));
      assertEquals(2, solver.mean()[1], 1e-6);
    }
  }
}
