package org.blocktrack.bench.suite;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.blocktrack.Engine;
import org.blocktrack.GradientRequest;
import org.blocktrack.Objective;
import org.blocktrack.Solver;
import org.blocktrack.bench.harness.RowGroup;
import org.blocktrack.bench.harness.RowSpec;
import org.blocktrack.bench.harness.Suite;
import org.blocktrack.bench.harness.Target;
import org.blocktrack.bench.harness.TimedStep;
import org.blocktrack.bench.workload.DataCache;
import org.blocktrack.bench.workload.Workload;

/** The deferred engine, and the choice between it and the eager one. */
final class EngineSuites {
  private static final int BLOCK = 1_000;
  private static final int NARROW = 1_000_000;
  private static final int WIDE = 10_000_000;

  private EngineSuites() {}

  static Suite deferred() {
    List<RowGroup> groups =
        List.of(
            widths("sparse rows", (workload, _) -> cache -> KernelRows.stepping(workload, cache)),
            widths("separable", (workload, features) -> _ -> separable(workload, features)));
    String note =
        "Float, m 5, a ring, blocks of 1,000 and the automatic engine. Sparse rows: N 100,000, 64"
            + " entries each, batch 16. Separable: a quadratic whose gradient reads only its own"
            + " block, given through Objective.of and withReadsOutsideBlock(0).";
    return new Suite("deferred", "The cost of an iteration as n grows", note, 1, 10, groups);
  }

  private static RowGroup widths(
      String name, BiFunction<Workload, Integer, Function<DataCache, TimedStep>> opener) {
    String narrow = "DRBSGT, n 1e6";
    String wide = "DRBSGT, n 1e7";
    return RowGroup.of(
        name,
        RowSpec.of(narrow, opener.apply(rows(NARROW), NARROW)),
        RowSpec.of(wide, opener.apply(rows(WIDE), WIDE))
            .over(narrow)
            .withTarget(Target.atMost(1.5)),
        RowSpec.of("DSGT, n 1e7", opener.apply(rows(WIDE).dsgt(), WIDE))
            .over(wide)
            .withTarget(Target.atLeast(100)));
  }

  private static Workload rows(int features) {
    return Workload.sparse(5, features, 100_000, 64, features / BLOCK).withBatch(16);
  }

  private static TimedStep separable(Workload workload, int features) {
    Objective objective = Objective.of(features, EngineSuites::pull).withReadsOutsideBlock(0);
    return KernelRows.stepping(workload.build(objective, features));
  }

  /** The gradient of |x − c_i|² / 2, where every coordinate of c_i is i + 1. */
  private static void pull(GradientRequest request) {
    MemorySegment x = request.pointBlock();
    MemorySegment gradient = request.gradient();
    float centre = request.agent() + 1;
    for (int j = 0, length = request.to() - request.from(); j < length; j++) {
      gradient.setAtIndex(JAVA_FLOAT, j, x.getAtIndex(JAVA_FLOAT, j) - centre);
    }
  }

  static Suite auto() {
    List<RowGroup> groups = new ArrayList<>();
    for (int agents : List.of(4, 16, 64)) {
      List<RowSpec> specs = new ArrayList<>();
      for (int blocks : List.of(16, 256, 4_096)) {
        for (int rowEntries : List.of(4, 128)) {
          String shape = "b " + blocks + ", z " + rowEntries + ", ";
          Workload workload =
              Workload.sparse(agents, 65_536, 6_400, rowEntries, blocks).withBatch(16);
          specs.add(KernelRows.spec(shape + "eager", workload.on(Engine.EAGER)));
          specs.add(KernelRows.spec(shape + "deferred", workload.on(Engine.DEFERRED)));
          specs.add(
              RowSpec.of(shape + "auto", cache -> chosen(workload, cache))
                  .over(shape + "eager", shape + "deferred")
                  .withTarget(Target.atMost(1.15)));
        }
      }
      groups.add(RowGroup.of("m " + agents, specs));
    }
    String note =
        "DRBSGT in float on a ring, n 65,536, N 6,400, batch 16, z entries a row. The ratio is to"
            + " the faster engine. Where auto chose that one, it shows only the noise.";
    return new Suite("auto", "The automatic engine and the better one", note, 1, 5, groups);
  }

  private static TimedStep chosen(Workload workload, DataCache cache) {
    Solver solver = workload.build(cache);
    return KernelRows.stepping(solver, workload, cache)
        .withNote("chose %s", KernelRows.lower(solver.engine()));
  }
}
