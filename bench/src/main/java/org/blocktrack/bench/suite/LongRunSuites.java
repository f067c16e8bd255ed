package org.blocktrack.bench.suite;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.Engine;
import org.blocktrack.Solver;
import org.blocktrack.Steps;
import org.blocktrack.Storage;
import org.blocktrack.bench.harness.RowGroup;
import org.blocktrack.bench.harness.RowSpec;
import org.blocktrack.bench.harness.Suite;
import org.blocktrack.bench.harness.Target;
import org.blocktrack.bench.harness.TimedStep;
import org.blocktrack.bench.workload.DataCache;
import org.blocktrack.bench.workload.DataSpec;
import org.blocktrack.bench.workload.Workload;

/** What a long life does to a step: a state that has converged, and a JVM that has seen it all. */
final class LongRunSuites {
  /** By e to this power, a coordinate that only the ridge moves is below the least normal float. */
  private static final double DECAY = 100;

  private LongRunSuites() {}

  static Suite converged() {
    Workload dense =
        Workload.C.over(new DataSpec.Stored(new DataSpec.Pixels(1_000, 128), Storage.FLOAT));
    Workload sparse = Workload.sparse(5, 4_096, 1_000, 8, 4).on(Engine.EAGER).withBatch(16);
    String note =
        "Float DSGT on data with empty columns, whose coordinates decay towards subnormals: pixels"
            + " of workload C's shape, and sparse rows with n 4,096 and batch 16. The fresh state"
            + " is kept so by a tiny step.";
    List<RowGroup> groups = List.of(ages("dense", dense.dsgt()), ages("sparse", sparse.dsgt()));
    return new Suite("converged", "A fresh state and a converged one", note, 1, 6, groups);
  }

  private static RowGroup ages(String name, Workload workload) {
    Steps tiny = Steps.constant(workload.step() * 1e-6);
    return RowGroup.of(
        name,
        KernelRows.spec("fresh", workload.with(builder -> builder.steps(tiny))),
        RowSpec.of("converged", cache -> aged(workload, cache)).over("fresh"));
  }

  private static TimedStep aged(Workload workload, DataCache cache) {
    Solver solver = workload.build(cache);
    solver.run((long) (DECAY * workload.agents() / (workload.step() * Workload.MU)));
    double[] state =
        IntStream.range(0, workload.agents())
            .boxed()
            .flatMap(agent -> Stream.of(solver.x(agent), solver.y(agent)))
            .flatMapToDouble(Arrays::stream)
            .toArray();
    long subnormal =
        Arrays.stream(state).filter(v -> v != 0 && Math.abs(v) < Float.MIN_NORMAL).count();
    return KernelRows.stepping(solver, workload, cache)
        .withNote(
            "at iteration %,d, %.1f%% of X and Y are below 1e-20 and %.1f%% subnormal",
            solver.iteration(),
            100.0 * Arrays.stream(state).filter(v -> Math.abs(v) < 1e-20).count() / state.length,
            100.0 * subnormal / state.length);
  }

  static Suite polluted() {
    List<RowSpec> clean =
        List.of(
            KernelRows.spec("A", Workload.A),
            KernelRows.spec("C", Workload.C),
            KernelRows.spec("S", Workload.S));
    List<RowSpec> used =
        clean.stream()
            .map(spec -> spec.over("clean/" + spec.name()).withTarget(Target.atMost(1.3)))
            .toList();
    String note =
        "The used JVM first ran both precisions on bytes, floats and doubles, sparse rows on both"
            + " engines, mapped and confined segments, a pass over a confined arena, and a host's"
            + " vector loop over heap segments. The two JVMs alternate.";
    List<RowGroup> groups =
        List.of(
            RowGroup.of("clean", clean), RowGroup.of("used", used).after(ProfilePollution::run));
    return new Suite("polluted", "A clean JVM and a used one", note, 2, 4, groups);
  }
}
