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
import org.blocktrack.bench.harness.Pace;

/** Calls fused.c once an iteration, on the very rows that the kernel reads. */
final class FusedC implements Peer {
  private static final MethodHandle STEP =
      Programs.downcall(FunctionDescriptor.ofVoid(ADDRESS, JAVA_INT, JAVA_INT));
  private static final MethodHandle READ =
      Programs.downcall(FunctionDescriptor.of(JAVA_DOUBLE, ADDRESS, JAVA_INT));
  private static final MethodHandle VARIANTS = Programs.downcall(FunctionDescriptor.of(JAVA_INT));
  private static final int SPARE_ROWS = 4;

  private final Task task;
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

  FusedC(Task task, Arena arena) {
    this.task = task;
    library = CLibrary.of(task.workload().precision());
    stepFunction = library.findOrThrow("step");
    readFunction = library.findOrThrow("read_rows");
    long row = (long) task.stride() * task.workload().realBytes();
    long matrix = task.agents() * row;
    state = OffHeap.allocate(arena, 3 * matrix + SPARE_ROWS * row);
    blocks = arena.allocate(JAVA_INT, task.agents());
    rows = arena.allocate(JAVA_INT, (long) task.agents() * task.batch());
    problem =
        arena.allocateFrom(
            JAVA_LONG,
            task.agents(),
            task.features(),
            task.workload().blocks(),
            task.batch(),
            task.entries(),
            task.stride(),
            Double.doubleToLongBits(task.workload().step()),
            Double.doubleToLongBits(task.ridge()),
            Double.doubleToLongBits(task.weight()),
            task.rows().values().address(),
            task.rows().columns().address(),
            task.rows().labels().address(),
            state.address(),
            state.address() + matrix,
            state.address() + 2 * matrix,
            state.address() + 3 * matrix,
            arena.allocate(JAVA_INT, task.agents()).address(),
            blocks.address(),
            rows.address());
    for (int agent = 0; agent < task.agents(); agent++) {
      double[] point = task.start(agent);
      for (int j = 0; j < point.length; j++) {
        task.rows().element().set(state, (long) agent * task.stride() + j, point[j]);
      }
    }
  }

  @Override
  public void step(Draw draw) {
    hand(draw);
    try {
      STEP.invokeExact(stepFunction, problem, started, variant);
    } catch (Throwable e) {
      throw Programs.failed(e);
    }
    started = 1;
  }

  /** The sum of the drawn rows' entries. */
  double read(Draw draw) {
    hand(draw);
    try {
      return (double) READ.invokeExact(readFunction, problem, variant);
    } catch (Throwable e) {
      throw Programs.failed(e);
    }
  }

  private void hand(Draw draw) {
    MemorySegment.copy(draw.blocks, 0, blocks, JAVA_INT, 0, draw.blocks.length);
    MemorySegment.copy(draw.rows, 0, rows, JAVA_INT, 0, draw.rows.length);
  }

  /** The ways to read dense rows: how many at a time, and whether to prefetch. */
  List<Integer> variants() {
    try {
      int count = (int) VARIANTS.invokeExact(library.findOrThrow("variants"));
      return IntStream.range(0, task.rows().sparse() ? 1 : count).boxed().toList();
    } catch (Throwable e) {
      throw Programs.failed(e);
    }
  }

  void use(int chosen) {
    variant = chosen;
  }

  @Override
  public String tune(Draw draw) {
    return tune(() -> step(draw.next()));
  }

  String tune(Runnable work) {
    use(
        Pace.fastest(
            variants(),
            tried -> {
              use(tried);
              work.run();
            }));
    return task.rows().sparse() ? "" : "loop variant " + variant;
  }

  @Override
  public double[] state() {
    int n = task.features();
    double[] copy = new double[2 * task.agents() * n];
    Arrays.setAll(
        copy, at -> task.rows().element().get(state, (long) (at / n) * task.stride() + at % n));
    return copy;
  }
}
