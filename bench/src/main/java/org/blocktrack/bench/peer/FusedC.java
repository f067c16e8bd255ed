package org.blocktrack.bench.peer;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.blocktrack.OffHeap;
import org.blocktrack.bench.harness.Calibration;

/** Calls fused.c once an iteration, on the very rows that the kernel reads. */
final class FusedC implements Peer {
  private static final MethodHandle STEP =
      ExternalPrograms.downcall(FunctionDescriptor.ofVoid(ADDRESS, JAVA_INT, JAVA_INT));
  private static final MethodHandle READ =
      ExternalPrograms.downcall(FunctionDescriptor.of(JAVA_DOUBLE, ADDRESS, JAVA_INT));
  private static final MethodHandle VARIANTS =
      ExternalPrograms.downcall(FunctionDescriptor.of(JAVA_INT));
  private static final int SPARE_ROWS = 4;

  private final PeerInput input;
  private final SymbolLookup library;
  private final MemorySegment stepFunction;
  private final MemorySegment readFunction;

  /** X, Y, G and the spare rows. */
  private final MemorySegment state;

  private final MemorySegment blocks;
  private final MemorySegment rows;
  private final MemorySegment problem;
  private int started;
  private int variant;

  FusedC(PeerInput input, Arena arena) {
    this.input = input;
    library = CLibrary.of(input.workload().precision());
    stepFunction = library.findOrThrow("step");
    readFunction = library.findOrThrow("read_rows");
    long row = (long) input.stride() * input.workload().realBytes();
    long matrix = input.agents() * row;
    state = OffHeap.allocate(arena, 3 * matrix + SPARE_ROWS * row);
    blocks = arena.allocate(JAVA_INT, input.agents());
    rows = arena.allocate(JAVA_INT, (long) input.agents() * input.batch());
    problem =
        arena.allocateFrom(
            JAVA_LONG,
            input.agents(),
            input.features(),
            input.workload().blocks(),
            input.batch(),
            input.entries(),
            input.stride(),
            Double.doubleToLongBits(input.workload().step()),
            Double.doubleToLongBits(input.ridge()),
            Double.doubleToLongBits(input.weight()),
            input.rows().values().address(),
            input.rows().columns().address(),
            input.rows().labels().values().address(),
            state.address(),
            state.address() + matrix,
            state.address() + 2 * matrix,
            state.address() + 3 * matrix,
            arena.allocate(JAVA_INT, input.agents()).address(),
            blocks.address(),
            rows.address());
    for (int agent = 0; agent < input.agents(); agent++) {
      double[] point = input.start(agent);
      for (int j = 0; j < point.length; j++) {
        input.rows().element().set(state, (long) agent * input.stride() + j, point[j]);
      }
    }
  }

  @Override
  public void step(RandomChoices choices) {
    hand(choices);
    try {
      STEP.invokeExact(stepFunction, problem, started, variant);
    } catch (Throwable e) {
      throw ExternalPrograms.failed(e);
    }
    started = 1;
  }

  /** The sum of the drawn rows' entries. */
  double read(RandomChoices choices) {
    hand(choices);
    try {
      return (double) READ.invokeExact(readFunction, problem, variant);
    } catch (Throwable e) {
      throw ExternalPrograms.failed(e);
    }
  }

  private void hand(RandomChoices choices) {
    MemorySegment.copy(choices.blocks, 0, blocks, JAVA_INT, 0, choices.blocks.length);
    MemorySegment.copy(choices.rows, 0, rows, JAVA_INT, 0, choices.rows.length);
  }

  /** The ways to read dense rows: how many at a time, and whether to prefetch. */
  List<Integer> variants() {
    try {
      int count = (int) VARIANTS.invokeExact(library.findOrThrow("variants"));
      return IntStream.range(0, input.rows().sparse() ? 1 : count).boxed().toList();
    } catch (Throwable e) {
      throw ExternalPrograms.failed(e);
    }
  }

  void use(int chosen) {
    variant = chosen;
  }

  @Override
  public String tune(RandomChoices choices) {
    return tune(() -> step(choices.next()));
  }

  String tune(Runnable work) {
    use(
        Calibration.fastest(
            variants(),
            tried -> {
              use(tried);
              work.run();
            }));
    return input.rows().sparse() ? "" : "loop variant " + variant;
  }

  @Override
  public double[] state() {
    int n = input.features();
    double[] copy = new double[2 * input.agents() * n];
    Arrays.setAll(
        copy, at -> input.rows().element().get(state, (long) (at / n) * input.stride() + at % n));
    return copy;
  }
}
