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
import org.blocktrack.bench.harness.Contender;
import org.blocktrack.bench.harness.Entry;
import org.blocktrack.bench.harness.Heat;
import org.blocktrack.bench.harness.Suite;
import org.blocktrack.bench.harness.Target;
import org.blocktrack.bench.workload.DataStore;
import org.blocktrack.bench.workload.Workload;

/** The deferred engine, and the choice between it and the eager one. */
final class Engines {
  private static final int BLOCK = 1_000;
  private static final int NARROW = 1_000_000;
  private static final int WIDE = 10_000_000;

  private Engines() {}

  static Suite deferred() {
    List<Heat> heats =
        List.of(
            widths("sparse rows", (workload, _) -> store -> Kernel.stepping(workload, store)),
            widths("separable", (workload, features) -> _ -> separable(workload, features)));
    String note =
        "Float, m 5, a ring, blocks of 1,000 and the automatic engine. Sparse rows: N 100,000, 64"
            + " entries each, batch 16. Separable: a quadratic whose gradient reads only its own"
            + " block, given through Objective.of and withReadsOutsideBlock(0).";
    return new Suite("deferred", "The cost of an iteration as n grows", note, 1, 10, heats);
  }

  private static Heat widths(
      String name, BiFunction<Workload, Integer, Function<DataStore, Contender>> opener) {
    String narrow = "DRBSGT, n 1e6";
    String wide = "DRBSGT, n 1e7";
    return Heat.of(
        name,
        Entry.of(narrow, opener.apply(rows(NARROW), NARROW)),
        Entry.of(wide, opener.apply(rows(WIDE), WIDE)).over(narrow).aiming(Target.atMost(1.5)),
        Entry.of("DSGT, n 1e7", opener.apply(rows(WIDE).dsgt(), WIDE))
            .over(wide)
            .aiming(Target.atLeast(100)));
  }

  private static Workload rows(int features) {
    return Workload.sparse(5, features, 100_000, 64, features / BLOCK).withBatch(16);
  }

  private static Contender separable(Workload workload, int features) {
    Objective objective = Objective.of(features, Engines::pull).withReadsOutsideBlock(0);
    return Kernel.stepping(workload.build(objective, features));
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
    List<Heat> heats = new ArrayList<>();
    for (int agents : List.of(4, 16, 64)) {
      List<Entry> entries = new ArrayList<>();
      for (int blocks : List.of(16, 256, 4_096)) {
        for (int rowEntries : List.of(4, 128)) {
          String shape = "b " + blocks + ", z " + rowEntries + ", ";
          Workload workload =
              Workload.sparse(agents, 65_536, 6_400, rowEntries, blocks).withBatch(16);
          entries.add(Kernel.entry(shape + "eager", workload.on(Engine.EAGER)));
          entries.add(Kernel.entry(shape + "deferred", workload.on(Engine.DEFERRED)));
          entries.add(
              Entry.of(shape + "auto", store -> chosen(workload, store))
                  .over(shape + "eager", shape + "deferred")
                  .aiming(Target.atMost(1.15)));
        }
      }
      heats.add(Heat.of("m " + agents, entries));
    }
    String note =
        "DRBSGT in float on a ring, n 65,536, N 6,400, batch 16, z entries a row. The ratio is to"
            + " the faster engine. Where auto chose that one, it shows only the noise.";
    return new Suite("auto", "The automatic engine and the better one", note, 1, 5, heats);
  }

  private static Contender chosen(Workload workload, DataStore store) {
    Solver solver = workload.build(store);
    return Kernel.stepping(solver, workload, store)
        .noting("chose %s", Kernel.lower(solver.engine()));
  }
}
