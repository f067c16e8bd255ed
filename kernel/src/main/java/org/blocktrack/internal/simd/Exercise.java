package org.blocktrack.internal.simd;

import com.sun.management.ThreadMXBean;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.management.ManagementFactory;
import java.util.function.IntConsumer;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Labels;
import org.blocktrack.internal.memory.Rows;

/** Runs a vector loop on scratch memory, through all its branches, so that C2 compiles it. */
final class Exercise {
  private static final int BURST = 32;

  /** HotSpot asks for C2 after some thousands of calls. From then on, calls only take its core. */
  private static final int EAGER_BURSTS = 1200 / BURST;

  private static final long NAP_MILLIS = 4;
  private static final long PATIENCE_NANOS = 30_000_000_000L;
  private static final int ROWS = RowKernels.TOGETHER;

  private final VectorLoops vectors;
  private final DenseKernels dense;
  private final LogisticKernel logistic = new DoubleSimdLogistic();
  private final int lanes;
  private final MemorySegment zeros;
  private final Rows[] shapes;
  private final int[] rows = new int[ROWS];
  private final double[] values = new double[16 * ROWS];
  private final Operand one;

  Exercise(Variant variant) {
    vectors = variant.simdVectors();
    dense = variant.simdDense();
    lanes = variant.lanes();
    Element stored = variant.stored();
    zeros = Arena.ofAuto().allocate(32L * lanes * Double.BYTES);
    shapes =
        new Rows[] {
          shape(stored, 28 * lanes),
          shape(stored, 25 * lanes - 1),
          shape(stored, 6 * lanes),
          shape(stored, lanes - 1)
        };
    one = new Operand().point(zeros, zeros, 0, 0);
  }

  private Rows shape(Element stored, int features) {
    return Rows.dense(zeros, stored, features, new Labels(zeros));
  }

  boolean untilCompiled(Loop loop) throws InterruptedException {
    return untilCompiled(call -> run(loop, call), PATIENCE_NANOS);
  }

  /**
   * C2 inlines the JDK's code for these checks only once that has a profile, which a busy JIT is
   * late to start. A loop that is compiled before then stays slow.
   */
  static void profileChecks() throws InterruptedException {
    MemorySegment memory = Arena.ofAuto().allocate(BURST);
    untilCompiled(
        _ -> {
          for (int at = 0; at < BURST; at++) {
            Direct.requireUnconfined(Direct.slice(memory, at, 1));
          }
        },
        PATIENCE_NANOS / 30);
  }

  /**
   * Compiled vectors and slices are no longer objects, so the sign is a burst that allocates
   * nothing.
   */
  private static boolean untilCompiled(IntConsumer work, long nanos) throws InterruptedException {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long start = System.nanoTime();
    for (int burst = 0; System.nanoTime() - start < nanos; burst++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int call = 0; call < BURST; call++) {
        work.accept(call);
      }
      if (threads.getCurrentThreadAllocatedBytes() == before) {
        return true;
      }
      if (burst >= EAGER_BURSTS) {
        Thread.sleep(NAP_MILLIS);
      }
    }
    return false;
  }

  private void run(Loop loop, int call) {
    MemorySegment z = zeros;
    Rows data = shapes[call % shapes.length];
    int length = Math.max(lanes, data.features());
    switch (loop) {
      case COMBINE_TWO -> vectors.combine(z, 1, z, 1, z, length);
      case COMBINE_THREE -> vectors.combine(z, 1, z, 1, z, 1, z, 0, length);
      case BLEND -> vectors.blend(z, z, z, 1, z, 1, z, 1, z, 0, length);
      case MULTIPLY -> vectors.multiply(z, z, z, 0, length);
      case TRACK -> vectors.track(z, 0, 1, z, 0, z, 0, length);
      case MIX -> vectors.mix(one, one, one, one, 1, 0, length & -lanes);
      case MIX_MORE -> vectors.mixMore(one, one, one, one, 0, length & -lanes);
      case DECAY -> vectors.decay(z, z, 0, 1, 1, length);
      case CLEAR -> vectors.clear(z, 0, length);
      case MARGINS -> dense.margins(data, rows, ROWS, z, values);
      case ACCUMULATE -> dense.accumulate(data, rows, ROWS, values, 0, data.features(), z);
      case DOT -> values[0] = dense.dot(z, z, length);
      case CONVERT -> dense.addConverted(z, 0, 1, z, 0, length);
      case SLOPES -> logistic.slopes(values, values, values.length, 1, 1);
    }
  }
}
