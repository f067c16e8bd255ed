package org.blocktrack.bench.suite;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.blocktrack.Engine;
import org.blocktrack.Precision;
import org.blocktrack.Solver;
import org.blocktrack.bench.harness.RowGroup;
import org.blocktrack.bench.harness.RowSpec;
import org.blocktrack.bench.harness.Suite;
import org.blocktrack.bench.harness.Target;
import org.blocktrack.bench.harness.TimedStep;
import org.blocktrack.bench.peer.PeerKind;
import org.blocktrack.bench.workload.DataCache;
import org.blocktrack.bench.workload.Internals;
import org.blocktrack.bench.workload.Workload;

/** The suites on the named workloads. */
final class WorkloadSuites {
  private static final String SHAPES =
      "All are on a ring with a batch of 100. A: m 5, n 784, N 50,000, b 14. B5 and B10: m 5 and"
          + " 10, n = N = 10,000, b 100. C: m 5, n 128, N 1,000, b 4. D: m 256, n 32,768, N 51,200,"
          + " 8 entries a row, b 128, eager. C101 is C with n 101. S: m 5, n 8,192, N 50,000, 48"
          + " entries a row, b 16, eager.";

  private enum NamedWorkload {
    A,
    B5,
    B10,
    C,
    C101,
    D,
    S;

    Workload workload() {
      return switch (this) {
        case A -> Workload.A;
        case B5 -> Workload.B5;
        case B10 -> Workload.B10;
        case C -> Workload.C;
        case C101 -> Workload.C101;
        case D -> Workload.D;
        case S -> Workload.S;
      };
    }

    /** The paper's three settings. */
    boolean inPaper() {
      return this == A || this == B5 || this == B10;
    }

    /** Those that are bound by memory. */
    boolean large() {
      return inPaper() || this == D;
    }

    String in(Precision precision) {
      return name() + " " + KernelRows.lower(precision);
    }
  }

  private WorkloadSuites() {}

  static Suite steps() {
    List<RowGroup> groups = new ArrayList<>();
    for (Precision precision : Precision.values()) {
      for (NamedWorkload named : NamedWorkload.values()) {
        Workload workload = named.workload().in(precision);
        groups.add(
            RowGroup.of(
                named.in(precision),
                KernelRows.spec("DRBSGT", workload),
                KernelRows.spec("DSGT", workload.dsgt())
                    .over("DRBSGT")
                    .withTarget(Target.atLeast(1))));
      }
    }
    String note = "A, B5 and B10 have the shapes of the paper's three settings. " + SHAPES;
    return new Suite("steps", "An iteration of DRBSGT and of DSGT", note, 1, 10, groups);
  }

  static Suite peers() {
    List<RowGroup> groups = new ArrayList<>();
    for (Precision precision : Precision.values()) {
      Stream.of(NamedWorkload.values())
          .filter(named -> precision == Precision.FLOAT || named.inPaper())
          .forEach(named -> groups.add(peers(named, precision)));
    }
    String note =
        "One thread each. Every peer is first checked to give the kernel's iterate on that"
            + " workload. The last row of a dense workload only reads the same rows, so its ratio"
            + " is the share of that limit that we reach. "
            + SHAPES;
    return new Suite("peers", "The same iteration of DRBSGT with other tools", note, 1, 10, groups);
  }

  private static RowGroup peers(NamedWorkload named, Precision precision) {
    Workload workload = named.workload().in(precision);
    boolean single = precision == Precision.FLOAT;
    List<RowSpec> specs = new ArrayList<>(List.of(KernelRows.spec(KernelRows.NAME, workload)));
    for (PeerKind kind : PeerKind.values()) {
      Target target =
          switch (kind) {
            case NUMPY -> null;
            case C -> single ? Target.atLeast(named.large() ? 0.85 : 0.9) : null;
            case OPENBLAS, VECTOR_BLAS, JAVA -> Target.atLeast(1);
          };
      if (kind.takes(precision)) {
        specs.add(
            RowSpec.of(kind.title(), cache -> kind.open(workload, cache))
                .over(KernelRows.NAME)
                .withTarget(target)
                .unless(kind::missing));
      }
    }
    if (named != NamedWorkload.D && named != NamedWorkload.S) {
      specs.add(
          RowSpec.of("read only", cache -> PeerKind.reading(workload, cache))
              .over(KernelRows.NAME)
              .withTarget(single && named.inPaper() ? Target.atLeast(0.85) : null)
              .unless(PeerKind.C::missing));
    }

    return RowGroup.of(named.in(precision), specs).withHugePages();
  }

  static Suite threads() {
    List<RowGroup> groups = new ArrayList<>();
    for (NamedWorkload named : NamedWorkload.values()) {
      Workload workload = named.workload();
      groups.add(
          RowGroup.of(
              named.in(Precision.FLOAT),
              KernelRows.spec("1 thread", workload)
                  .over("2 threads")
                  .withTarget(named.large() ? Target.atLeast(1.6) : null),
              RowSpec.of("2 threads", cache -> threaded(workload, 2, cache))));
    }
    String note =
        "The ratio is the speed-up. A solver uses fewer threads where more would not pay.";
    return new Suite("threads", "One thread and two", note, 1, 10, groups);
  }

  /** Refuses to time a team whose bits are not those of one thread. */
  private static TimedStep threaded(Workload workload, int threads, DataCache cache) {
    Solver team = workload.withThreads(threads).build(cache);
    try (Solver alone = workload.build(cache)) {
      team.run(10);
      alone.run(10);
      for (int agent = 0; agent < workload.agents(); agent++) {
        if (!Arrays.equals(team.x(agent), alone.x(agent))
            || !Arrays.equals(team.y(agent), alone.y(agent))) {
          throw new IllegalStateException(threads + " threads gave other bits than one.");
        }
      }
    }
    return KernelRows.stepping(team, workload, cache)
        .withNote("uses %d; same bits", team.threads());
  }

  static Suite phases() {
    List<RowGroup> groups = new ArrayList<>();
    for (NamedWorkload named :
        List.of(NamedWorkload.A, NamedWorkload.B5, NamedWorkload.C, NamedWorkload.D)) {
      Workload workload = named.workload().on(Engine.EAGER);
      groups.add(
          RowGroup.of(
              named.in(Precision.FLOAT),
              KernelRows.spec("step", workload),
              phase("gradient", workload, Internals::gradient, workload::rowBytes),
              phase("mixing", workload, Internals::mixing, workload::stateBytes),
              phase("tracking", workload, Internals::tracking, _ -> 0)));
    }
    String note =
        "Each phase is repeated alone, with the caches to itself, so the shares need not sum to 1."
            + " Tracking alone stays on one block, where a step takes out one and puts in another.";
    return new Suite("phases", "The phases of an iteration", note, 1, 6, groups);
  }

  private static RowSpec phase(
      String name,
      Workload workload,
      Function<Solver, Runnable> phase,
      ToDoubleFunction<DataCache> bytes) {
    return RowSpec.of(
            name,
            cache -> {
              Solver solver = workload.build(cache);
              solver.run(10);
              return TimedStep.of(phase.apply(solver))
                  .withRelease(solver::close)
                  .withBytesMoved(bytes.applyAsDouble(cache));
            })
        .over("step");
  }
}
