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
import org.blocktrack.bench.harness.Contender;
import org.blocktrack.bench.harness.Entry;
import org.blocktrack.bench.harness.Heat;
import org.blocktrack.bench.harness.Suite;
import org.blocktrack.bench.harness.Target;
import org.blocktrack.bench.peer.Rival;
import org.blocktrack.bench.workload.DataStore;
import org.blocktrack.bench.workload.Internals;
import org.blocktrack.bench.workload.Workload;

/** The suites on the workloads A to D. */
final class Headline {
  private static final String SHAPES =
      "All are on a ring with a batch of 100. A: m 5, n 784, N 50,000, b 14. B5 and B10: m 5 and"
          + " 10, n = N = 10,000, b 100. C: m 5, n 128, N 1,000, b 4. D: m 256, n 32,768, N 51,200,"
          + " 8 entries a row, b 128, eager.";

  private enum Shape {
    A,
    B5,
    B10,
    C,
    D;

    Workload workload() {
      return switch (this) {
        case A -> Workload.A;
        case B5 -> Workload.B5;
        case B10 -> Workload.B10;
        case C -> Workload.C;
        case D -> Workload.D;
      };
    }

    /** The paper's three settings. */
    boolean inPaper() {
      return this != C && this != D;
    }

    String in(Precision precision) {
      return name() + " " + Kernel.lower(precision);
    }
  }

  private Headline() {}

  static Suite steps() {
    List<Heat> heats = new ArrayList<>();
    for (Precision precision : Precision.values()) {
      for (Shape shape : Shape.values()) {
        Workload workload = shape.workload().in(precision);
        heats.add(
            Heat.of(
                shape.in(precision),
                Kernel.entry("DRBSGT", workload),
                Kernel.entry("DSGT", workload.dsgt()).over("DRBSGT").aiming(Target.atLeast(1))));
      }
    }
    String note = "A, B5 and B10 have the shapes of the paper's three settings. " + SHAPES;
    return new Suite("steps", "An iteration of DRBSGT and of DSGT", note, 1, 10, heats);
  }

  static Suite peers() {
    List<Heat> heats = new ArrayList<>();
    for (Precision precision : Precision.values()) {
      Stream.of(Shape.values())
          .filter(shape -> precision == Precision.FLOAT || shape.inPaper())
          .forEach(shape -> heats.add(peers(shape, precision)));
    }
    String note =
        "One thread each. Every peer is first checked to give the kernel's iterate on that"
            + " workload. The last row of a dense workload only reads the same rows, so its ratio"
            + " is the share of that limit that we reach. "
            + SHAPES;
    return new Suite("peers", "The same iteration of DRBSGT with other tools", note, 1, 10, heats);
  }

  private static Heat peers(Shape shape, Precision precision) {
    Workload workload = shape.workload().in(precision);
    boolean single = precision == Precision.FLOAT;
    List<Entry> entries = new ArrayList<>(List.of(Kernel.entry(Kernel.NAME, workload)));
    for (Rival rival : Rival.values()) {
      Target target =
          switch (rival) {
            case NUMPY -> shape.inPaper() ? Target.atLeast(3.5) : null;
            case C -> single ? Target.atLeast(1 / 1.1) : null;
            case OPENBLAS, VECTOR_BLAS, JAVA -> Target.atLeast(1);
          };
      if (rival.takes(precision)) {
        entries.add(
            Entry.of(rival.title(), store -> rival.open(workload, store))
                .over(Kernel.NAME)
                .aiming(target)
                .unless(rival::missing));
      }
    }
    if (shape != Shape.D) {
      entries.add(
          Entry.of("read only", store -> Rival.reading(workload, store))
              .over(Kernel.NAME)
              .aiming(
                  single && shape.inPaper() ? Target.atLeast(shape == Shape.A ? 0.7 : 0.85) : null)
              .unless(Rival.C::missing));
    }
    // The peers whose rows are on the heap get huge pages too.
    return Heat.of(shape.in(precision), entries)
        .withFlags("-XX:+IgnoreUnrecognizedVMOptions", "-XX:+UseTransparentHugePages");
  }

  static Suite threads() {
    List<Heat> heats = new ArrayList<>();
    for (Shape shape : Shape.values()) {
      Workload workload = shape.workload();
      heats.add(
          Heat.of(
              shape.in(Precision.FLOAT),
              Kernel.entry("1 thread", workload)
                  .over("2 threads")
                  .aiming(shape == Shape.C ? null : Target.atLeast(1.6)),
              Entry.of("2 threads", store -> threaded(workload, 2, store))));
    }
    String note =
        "The ratio is the speed-up. A solver uses fewer threads where more would not pay.";
    return new Suite("threads", "One thread and two", note, 1, 10, heats);
  }

  /** Refuses to time a team whose bits are not those of one thread. */
  private static Contender threaded(Workload workload, int threads, DataStore store) {
    Solver team = workload.withThreads(threads).build(store);
    try (Solver alone = workload.build(store)) {
      team.run(10);
      alone.run(10);
      for (int agent = 0; agent < workload.agents(); agent++) {
        if (!Arrays.equals(team.x(agent), alone.x(agent))
            || !Arrays.equals(team.y(agent), alone.y(agent))) {
          throw new IllegalStateException(threads + " threads gave other bits than one.");
        }
      }
    }
    return Kernel.stepping(team, workload, store).noting("uses %d; same bits", team.threads());
  }

  static Suite phases() {
    List<Heat> heats = new ArrayList<>();
    for (Shape shape : List.of(Shape.A, Shape.B5, Shape.C, Shape.D)) {
      Workload workload = shape.workload().on(Engine.EAGER);
      heats.add(
          Heat.of(
              shape.in(Precision.FLOAT),
              Kernel.entry("step", workload),
              phase("gradient", workload, Internals::gradient, workload::rowBytes),
              phase("mixing", workload, Internals::mixing, workload::stateBytes),
              phase("tracking", workload, Internals::tracking, _ -> 0)));
    }
    String note =
        "Each phase is repeated alone, with the caches to itself, so the shares need not sum to 1."
            + " Tracking alone stays on one block, where a step takes out one and puts in another.";
    return new Suite("phases", "The phases of an iteration", note, 1, 6, heats);
  }

  private static Entry phase(
      String name,
      Workload workload,
      Function<Solver, Runnable> phase,
      ToDoubleFunction<DataStore> bytes) {
    return Entry.of(
            name,
            store -> {
              Solver solver = workload.build(store);
              solver.run(10);
              return Contender.of(phase.apply(solver))
                  .releasing(solver::close)
                  .moving(bytes.applyAsDouble(store));
            })
        .over("step");
  }
}
