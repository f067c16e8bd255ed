package org.blocktrack.bench.suite;

import java.util.Locale;
import org.blocktrack.Engine;
import org.blocktrack.Solver;
import org.blocktrack.bench.harness.Contender;
import org.blocktrack.bench.harness.Entry;
import org.blocktrack.bench.workload.DataStore;
import org.blocktrack.bench.workload.Workload;

/** The kernel as a row of a table. */
final class Kernel {
  static final String NAME = "Blocktrack";

  private Kernel() {}

  static Entry entry(String name, Workload workload) {
    return Entry.of(name, store -> stepping(workload, store));
  }

  static Contender stepping(Workload workload, DataStore store) {
    return stepping(workload.build(store), workload, store);
  }

  static Contender stepping(Solver solver, Workload workload, DataStore store) {
    boolean eager = solver.engine() == Engine.EAGER;
    return stepping(solver)
        .moving(workload.rowBytes(store) + (eager ? workload.stateBytes(store) : 0));
  }

  static Contender stepping(Solver solver) {
    return Contender.of(solver::step)
        .releasing(solver::close)
        .noting("%s", solver.engine() == Engine.EAGER ? "" : "deferred");
  }

  static String lower(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
