package org.blocktrack.bench.suite;

import java.util.Locale;
import org.blocktrack.Engine;
import org.blocktrack.Solver;
import org.blocktrack.bench.harness.RowSpec;
import org.blocktrack.bench.harness.TimedStep;
import org.blocktrack.bench.workload.DataCache;
import org.blocktrack.bench.workload.Workload;

/** The kernel as a row of a table. */
final class KernelRows {
  static final String NAME = "Blocktrack";

  private KernelRows() {}

  static RowSpec spec(String name, Workload workload) {
    return RowSpec.of(name, cache -> stepping(workload, cache));
  }

  static TimedStep stepping(Workload workload, DataCache cache) {
    return stepping(workload.build(cache), workload, cache);
  }

  static TimedStep stepping(Solver solver, Workload workload, DataCache cache) {
    boolean eager = solver.engine() == Engine.EAGER;
    Workload read =
        solver.batch() > 0
            ? workload
            : workload.withBatch(cache.samples(workload.data()).rows() / workload.agents());
    return stepping(solver)
        .withBytesMoved(read.rowBytes(cache) + (eager ? workload.stateBytes(cache) : 0));
  }

  static TimedStep stepping(Solver solver) {
    return TimedStep.of(solver::step)
        .withRelease(solver::close)
        .withNote("%s", solver.engine() == Engine.EAGER ? "" : "deferred");
  }

  static String lower(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
