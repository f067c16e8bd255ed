package org.blocktrack.bench.suite;

import java.util.List;
import java.util.Optional;
import org.blocktrack.Engine;
import org.blocktrack.OffHeap;
import org.blocktrack.Solver;
import org.blocktrack.bench.harness.Calibration;
import org.blocktrack.bench.harness.ProcFiles;
import org.blocktrack.bench.harness.RowGroup;
import org.blocktrack.bench.harness.RowSpec;
import org.blocktrack.bench.harness.Suite;
import org.blocktrack.bench.harness.Target;
import org.blocktrack.bench.harness.TimedStep;
import org.blocktrack.bench.workload.DataCache;
import org.blocktrack.bench.workload.Workload;

/** Ten times the problem, out of cache. */
final class ScalingSuite {
  private static final Target TWELVE_TIMES = Target.atMost(12);
  private static final long NEEDED_BYTES = 8_000_000_000L;

  /** A heap that is resident from the start adds nothing to what a row is seen to take. */
  private static final String[] FIXED_HEAP = {"-Xms512m", "-Xmx512m", "-XX:+AlwaysPreTouch"};

  private ScalingSuite() {}

  static Suite suite() {
    List<RowGroup> groups =
        List.of(
            group(
                "dense",
                withMeasuredMemory("base", Workload.dense(5, 10_000, 5_000, 100)),
                tenfold("10 n", Workload.dense(5, 100_000, 5_000, 100))),
            group(
                "sparse",
                withMeasuredMemory("base", sparse(64, 500_000)),
                tenfold("10 n", sparse(64, 5_000_000)),
                tenfold("10 m", sparse(640, 500_000))));
    String note =
        "DRBSGT in float on a ring, eager. Dense: m 5, n 10,000, N 5,000, b 100. Sparse: m 64, n"
            + " 500,000, N 64,000, 8 entries a row, b 128. Memory is the growth of the process's"
            + " resident size for the rows and the solver, on Linux; the target holds for it too.";
    return new Suite("scaling", "Ten times n and ten times m", note, 1, 5, groups);
  }

  private static Workload sparse(int agents, int features) {
    return Workload.sparse(agents, features, 64_000, 8, 128).on(Engine.EAGER);
  }

  private static RowGroup group(String name, RowSpec... specs) {
    return RowGroup.of(name, specs)
        .withFlags(FIXED_HEAP)
        .after(ScalingSuite::warmUp)
        .unless(
            () ->
                Optional.of("needs 8 GB of free memory")
                    .filter(_ -> OffHeap.availableBytes() < NEEDED_BYTES));
  }

  /** So that classes and the compiler's memory are not counted against the first row. */
  private static void warmUp() {
    try (DataCache cache = new DataCache();
        Solver dense = Workload.C.build(cache);
        Solver sparse = Workload.sparse(8, 1_000, 800, 8, 4).on(Engine.EAGER).build(cache)) {
      Calibration.warmUp(List.of(dense::step, sparse::step));
    }
  }

  private static RowSpec tenfold(String name, Workload workload) {
    return withMeasuredMemory(name, workload).over("base").withTarget(TWELVE_TIMES);
  }

  private static RowSpec withMeasuredMemory(String name, Workload workload) {
    return RowSpec.of(
        name,
        cache -> {
          double before = ProcFiles.residentBytes();
          TimedStep timedStep = KernelRows.stepping(workload, cache);
          timedStep.step().run();
          return timedStep.withMemory(ProcFiles.residentBytes() - before);
        });
  }
}
