package org.blocktrack.internal.simd;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Rows;

/**
 * Kernels on sparse rows, as a template for src/build/Specialise.java. They are scalar on every
 * backend: the Vector API cannot gather from a segment.
 */
@SuppressWarnings("cast")
final class FloatSparseRows implements RowKernels {
  private static final long STORED = 4;
  private static final long SIZE = Float.BYTES;

  @Override
  public void margins(Rows data, int[] rows, int count, MemorySegment x, double[] out) {
    for (int r = 0; r < count; r++) {
      out[r] = dot(data.columns(), data.values(), data.start(rows[r]), data.start(rows[r] + 1), x);
    }
  }

  private static double dot(
      MemorySegment columns, MemorySegment values, long start, long end, MemorySegment x) {
    float even = 0;
    float odd = 0;
    long entry = start;
    for (; entry + 1 < end; entry += 2) {
      even += value(values, entry) * x.get(JAVA_FLOAT_UNALIGNED, column(columns, entry) * SIZE);
      odd +=
          value(values, entry + 1) * x.get(JAVA_FLOAT_UNALIGNED, column(columns, entry + 1) * SIZE);
    }
    if (entry < end) {
      even += value(values, entry) * x.get(JAVA_FLOAT_UNALIGNED, column(columns, entry) * SIZE);
    }
    return even + odd;
  }

  @Override
  public void accumulate(
      Rows data, int[] rows, int count, double[] weights, int from, int length, MemorySegment out) {
    for (int r = 0; r < count; r++) {
      long end = data.start(rows[r] + 1);
      long start = data.seek(data.start(rows[r]), end, from);
      scatter(data.columns(), data.values(), start, end, (float) weights[r], from, length, out);
    }
  }

  private static void scatter(
      MemorySegment columns,
      MemorySegment values,
      long start,
      long end,
      float weight,
      int from,
      int length,
      MemorySegment out) {
    for (long entry = start; entry < end; entry++) {
      int index = column(columns, entry) - from;
      if (index >= length) {
        return;
      }
      float old = out.get(JAVA_FLOAT_UNALIGNED, index * SIZE);
      out.set(JAVA_FLOAT_UNALIGNED, index * SIZE, old + weight * value(values, entry));
    }
  }

  private static int column(MemorySegment columns, long entry) {
    return columns.get(JAVA_INT_UNALIGNED, entry * Integer.BYTES);
  }

  private static float value(MemorySegment values, long entry) {
    return (float) Element.read(values, entry * STORED, STORED);
  }
}
