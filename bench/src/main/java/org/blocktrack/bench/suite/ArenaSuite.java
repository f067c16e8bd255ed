package org.blocktrack.bench.suite;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.blocktrack.Network;
import org.blocktrack.Objective;
import org.blocktrack.OffHeap;
import org.blocktrack.Precision;
import org.blocktrack.Samples;
import org.blocktrack.Solver;
import org.blocktrack.Storage;
import org.blocktrack.TrackingPass;
import org.blocktrack.bench.harness.RowGroup;
import org.blocktrack.bench.harness.RowSpec;
import org.blocktrack.bench.harness.Suite;
import org.blocktrack.bench.harness.Target;
import org.blocktrack.bench.harness.TimedStep;
import org.blocktrack.bench.workload.DataCache;
import org.blocktrack.bench.workload.Internals;
import org.blocktrack.bench.workload.Workload;
import org.blocktrack.internal.memory.Rows;

/** The same work on a host's memory from each kind of arena. */
final class ArenaSuite {
  private enum Kind {
    SHARED,
    CONFINED,
    AUTOMATIC,
    GLOBAL;

    /** It lasts as long as the JVM that measures. */
    @SuppressWarnings("MustBeClosedChecker")
    Arena open() {
      return switch (this) {
        case SHARED -> Arena.ofShared();
        case CONFINED -> Arena.ofConfined();
        case AUTOMATIC -> Arena.ofAuto();
        case GLOBAL -> Arena.global();
      };
    }
  }

  private ArenaSuite() {}

  static Suite suite() {
    List<RowGroup> groups =
        List.of(
            onEach("TrackingPass, m 5, n 784", (arena, _) -> tracking(arena, 5, 784)),
            onEach("TrackingPass, m 64, n 32,768", (arena, _) -> tracking(arena, 64, 32_768)),
            onEach("a step on A's rows", (arena, cache) -> stepping(arena, cache, Workload.A)),
            onEach("a step on C's rows", (arena, cache) -> stepping(arena, cache, Workload.C)));
    return new Suite("arenas", "Memory from each kind of arena", "Float.", 1, 10, groups);
  }

  private static RowGroup onEach(String name, BiFunction<Arena, DataCache, TimedStep> work) {
    return RowGroup.of(name, Stream.of(Kind.values()).map(kind -> row(kind, work)).toList());
  }

  private static RowSpec row(Kind kind, BiFunction<Arena, DataCache, TimedStep> work) {
    RowSpec row = RowSpec.of(KernelRows.lower(kind), cache -> work.apply(kind.open(), cache));
    return kind == Kind.SHARED
        ? row
        : row.over(KernelRows.lower(Kind.SHARED)).withTarget(Target.atMost(1.3));
  }

  private static TimedStep tracking(Arena arena, int agents, int features) {
    MemorySegment[] matrices = new MemorySegment[4];
    Arrays.setAll(matrices, _ -> OffHeap.allocate(arena, (long) agents * features * Float.BYTES));
    TrackingPass pass =
        TrackingPass.over(
            Network.ring(agents), Precision.FLOAT, features, matrices[0], matrices[1]);
    return TimedStep.of(() -> pass.apply(matrices[2], matrices[3], 0.1)).withRelease(pass::close);
  }

  private static TimedStep stepping(Arena arena, DataCache cache, Workload workload) {
    Rows rows = Internals.rows(cache.samples(workload.data()));
    Samples samples =
        Samples.dense(
            copy(arena, rows.values()),
            Storage.FLOAT,
            rows.features(),
            copy(arena, rows.labels().values()));
    Solver solver = workload.build(Objective.logistic(samples, Workload.MU), rows.features());
    return KernelRows.stepping(solver);
  }

  private static MemorySegment copy(Arena arena, MemorySegment values) {
    return OffHeap.allocate(arena, values.byteSize()).copyFrom(values);
  }
}
