package org.blocktrack;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.foreign.Arena;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.blocktrack.internal.rule.Feature;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * On sparse rows the solver keeps a feature's classes side by side, and on dense rows it does not.
 * A host must see no difference.
 */
class SparseSoftmaxTest {
  private static final int CLASSES = 9;
  private static final int FEATURES = 7;
  private static final int AGENTS = 3;

  @TempDir Path folder;

  /** Feature 1 has this unit, and the last one is the free intercept's. */
  private static Objective objective(boolean sparse, double unit) {
    double[][] rows = Problems.inClasses(Problems.rows(90, FEATURES - 1, 0.5), CLASSES);
    for (double[] row : rows) {
      row[1] *= unit;
    }
    return Objective.softmax(
            Problems.samples(Arena.ofAuto(), rows, Storage.DOUBLE, sparse), CLASSES, 0.1)
        .withFreeIntercept();
  }

  private static SolverBuilder fromAStart(Objective objective, Method method) {
    SolverBuilder builder =
        Solver.builder(objective, Network.ring(AGENTS))
            .method(method)
            .start(agent -> new Random(agent).doubles(CLASSES * FEATURES, -1, 1).toArray());
    if (method.definition().takes(Feature.STEPS)) {
      builder.steps(Steps.constant(0.2));
    }
    return method.definition().takes(Feature.DAMPING) ? builder.damping(3) : builder;
  }

  private static double[] allThatShows(Solver solver) {
    Metrics metrics = solver.metrics();
    return Stream.of(
            Problems.state(solver, AGENTS),
            solver.g(1),
            solver.mean(),
            new double[] {metrics.objective(), metrics.gradientNorm(), metrics.gapBound()})
        .flatMapToDouble(DoubleStream::of)
        .toArray();
  }

  private static void assertAlike(Function<Boolean, SolverBuilder> builder) {
    try (Solver dense = builder.apply(false).build();
        Solver sparse = builder.apply(true).build()) {
      dense.run(6);
      sparse.run(6);
      assertArrayEquals(allThatShows(dense), allThatShows(sparse), 1e-9);
    }
  }

  @ParameterizedTest
  @EnumSource(names = "AUTO", mode = EnumSource.Mode.EXCLUDE)
  void everyMethodGivesTheIteratesOfDenseRows(Method method) {
    assertAlike(sparse -> fromAStart(objective(sparse, 1), method));
    if (method.usesBlocks()) {
      assertAlike(sparse -> fromAStart(objective(sparse, 1), method).blocks(1));
    }
  }

  @Test
  void soDoTheDeferredEngineAndAProximalTerm() {
    assertAlike(sparse -> fromAStart(objective(sparse, 1), Method.DSGT).engine(Engine.DEFERRED));
    assertAlike(
        sparse -> fromAStart(objective(sparse, 1).withL1(0.02).withBox(-0.3, 0.2), Method.NIDS));
    assertAlike(
        sparse -> fromAStart(objective(sparse, 1).withL1(0.02), Method.BLOCK_SONATA).blocks(1));
  }

  /** With default steps, the features are scaled and the intercepts start at their best. */
  @Test
  void andSoDoesScaling() {
    Function<Boolean, SolverBuilder> builder =
        sparse ->
            Solver.builder(objective(sparse, 100).withL1(0.001), Network.ring(AGENTS))
                .method(Method.NIDS);
    try (Solver solver = builder.apply(true).build()) {
      assertTrue(solver.scalesFeatures());
    }
    assertAlike(builder);
  }

  @ParameterizedTest
  @ValueSource(strings = {"dsgt", "s-diging", "acc-vr", "r-fast", "admm"})
  void aCheckpointResumesToTheSameBits(String method) {
    Path checkpoint = folder.resolve("run.ckpt");
    Objective objective = objective(true, 1);
    try (Solver unbroken = fromAStart(objective, Method.of(method)).build()) {
      unbroken.run(3);
      unbroken.save(checkpoint);
      unbroken.run(4);
      try (Solver resumed = fromAStart(objective, Method.of(method)).resume(checkpoint).build()) {
        resumed.run(4);
        assertArrayEquals(allThatShows(unbroken), allThatShows(resumed));
      }
    }
  }
}
