package org.blocktrack.bench.suite;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.blocktrack.Method;
import org.blocktrack.Network;
import org.blocktrack.Objective;
import org.blocktrack.Samples;
import org.blocktrack.Solver;
import org.blocktrack.SolverBuilder;
import org.blocktrack.Stop;
import org.blocktrack.Storage;
import org.blocktrack.bench.harness.RowGroup;
import org.blocktrack.bench.harness.RowSpec;
import org.blocktrack.bench.harness.Suite;
import org.blocktrack.bench.harness.Target;
import org.blocktrack.bench.harness.TimedStep;
import org.blocktrack.bench.workload.DataCache;

/** A controller's loop: one small quadratic, solved again and again while its c_i drift. */
final class ResolveSuite {
  private static final int AGENTS = 6;
  private static final int VARIABLES = 20;
  private static final double TOLERANCE = 1e-6;
  private static final double DRIFT = 0.01;

  private final SplittableRandom random = new SplittableRandom(1);
  private final MemorySegment targets;
  private final double[] centres = random.doubles(AGENTS * VARIABLES, -3, 3).toArray();
  private final double[] drifted = centres.clone();
  private final double[] answer = new double[VARIABLES];
  private final SolverBuilder builder;

  private ResolveSuite(Method method, DataCache cache) {
    targets = cache.arena().allocateFrom(JAVA_DOUBLE, centres);
    List<Samples> agents = new ArrayList<>();
    for (long agent = 0, bytes = VARIABLES * Double.BYTES; agent < AGENTS; agent++) {
      agents.add(
          Samples.dense(
              cache.arena().allocateFrom(JAVA_DOUBLE, matrix()),
              Storage.DOUBLE,
              VARIABLES,
              targets.asSlice(agent * bytes, bytes)));
    }
    Objective bounded =
        Objective.quadratic(agents, 0)
            .withBounds(
                random.doubles(VARIABLES, -1, 0).toArray(),
                random.doubles(VARIABLES, 0, 1).toArray());
    builder = Solver.builder(bounded, Network.ring(AGENTS)).method(method);
  }

  static Suite suite() {
    List<RowGroup> groups =
        Stream.of(Method.AUTO, Method.NIDS)
            .map(
                method ->
                    RowGroup.of(
                        method.id(),
                        RowSpec.of("fresh", cache -> new ResolveSuite(method, cache).fresh()),
                        RowSpec.of("solveAgain", cache -> new ResolveSuite(method, cache).again())
                            .over("fresh")
                            .withTarget(Target.atMost(1 / 3.0))))
            .toList();
    String note =
        "Six agents on a ring, each with a random Q of 20 rows, and bounds on each variable. Before"
            + " each solve to 1e-6, every c_i is moved from its centre by up to 0.01. A fresh solve"
            + " builds and closes its solver.";
    return new Suite("resolve", "Solving a small quadratic again", note, 1, 10, groups);
  }

  /** The sum of as many random outer products as it has rows. */
  private double[] matrix() {
    double[] q = new double[VARIABLES * VARIABLES];
    for (int term = 0; term < VARIABLES; term++) {
      double[] u = random.doubles(VARIABLES, -0.5, 0.5).toArray();
      Arrays.setAll(q, at -> q[at] + u[at / VARIABLES] * u[at % VARIABLES]);
    }
    return q;
  }

  private void drift() {
    for (int j = 0; j < centres.length; j++) {
      drifted[j] = centres[j] + random.nextDouble(-DRIFT, DRIFT);
    }
    MemorySegment.copy(drifted, 0, targets, JAVA_DOUBLE, 0, drifted.length);
  }

  private void take(Solver solver, Stop stop) {
    if (stop != Stop.CONVERGED) {
      throw new IllegalStateException("The run ended as " + stop + ".");
    }
    solver.mean(answer);
  }

  private TimedStep fresh() {
    return TimedStep.of(
        () -> {
          drift();
          try (Solver solver = builder.build()) {
            take(solver, solver.run(Long.MAX_VALUE, TOLERANCE).stop());
          }
        });
  }

  private TimedStep again() {
    Solver solver = builder.build();
    Runnable step =
        () -> {
          drift();
          take(solver, solver.solveAgain(Long.MAX_VALUE, TOLERANCE));
        };
    step.run();
    long cold = solver.iteration();
    step.run();
    return TimedStep.of(step)
        .withRelease(solver::close)
        .withNote("%d iterations after %d", solver.iteration() - cold, cold);
  }
}
