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
  private static final int SHORT_ROW = 64;

  private final long[] starts = new long[MOST_ROWS + Platform.PADDING];
  private final int[] lengths = new int[MOST_ROWS + Platform.PADDING];

  /** Each loop's cache misses are independent, so they overlap; row by row they would queue. */
  @Override
  public void margins(Rows data, int[] rows, int count, MemorySegment x, double[] out) {
    MemorySegment columns = data.columns();
    MemorySegment values = data.values();
    for (int r = 0; r < count; r++) {
      starts[r] = data.start(rows[r]);
      lengths[r] = (int) (data.start(rows[r] + 1) - starts[r]);
    }
    for (int r = 0; r < count; r++) {
      out[r] = lengths[r] == 0 ? 0 : term(columns, values, starts[r], x);
    }
    for (int r = 0; r < count; r++) {
      out[r] += dot(columns, values, starts[r] + 1, lengths[r] - 1, x);
    }
  }

  private static float dot(
      MemorySegment columns, MemorySegment values, long start, int length, MemorySegment x) {
    long columnsAt = start * Integer.BYTES;
    long valuesAt = start * STORED;
    float sum = 0;
    for (int i = 0; i < length; i++) {
      int column = columns.get(JAVA_INT_UNALIGNED, columnsAt + i * 4L);
      sum +=
          (float) Element.read(values, valuesAt + i * STORED, STORED)
              * x.get(JAVA_FLOAT_UNALIGNED, column * SIZE);
    }
    return sum;
  }

  private static float term(
      MemorySegment columns, MemorySegment values, long entry, MemorySegment x) {
    return value(values, entry) * x.get(JAVA_FLOAT_UNALIGNED, column(columns, entry) * SIZE);
  }

  @Override
  public void accumulate(
      Rows data, int[] rows, int count, double[] weights, int from, int length, MemorySegment out) {
    for (int r = 0; r < count; r++) {
      long start = data.start(rows[r]);
      long end = data.start(rows[r] + 1);
      // A short row is quicker to scan than to search, whose branches cannot be predicted.
      if (end - start > SHORT_ROW && length < data.features()) {
        start = data.seek(start, end, from);
        end = data.seek(start, Math.min(end, start + length), from + length);
      }
      scatter(
          data.columns(),
          data.values(),
          start,
          (int) (end - start),
          (float) weights[r],
          from,
          length,
          out);
    }
  }

  private static void scatter(
      MemorySegment columns,
      MemorySegment values,
      long start,
      int entries,
      float weight,
      int from,
      int length,
      MemorySegment out) {
    long columnsAt = start * Integer.BYTES;
    long valuesAt = start * STORED;
    for (int i = 0; i < entries; i++) {
      int index = columns.get(JAVA_INT_UNALIGNED, columnsAt + i * 4L) - from;
      if (Integer.compareUnsigned(index, length) < 0) {
        float old = out.get(JAVA_FLOAT_UNALIGNED, index * SIZE);
        out.set(
            JAVA_FLOAT_UNALIGNED,
            index * SIZE,
            old + weight * (float) Element.read(values, valuesAt + i * STORED, STORED));
      }
    }
  }

  private static int column(MemorySegment columns, long entry) {
    return columns.get(JAVA_INT_UNALIGNED, entry * Integer.BYTES);
  }

  private static float value(MemorySegment values, long entry) {
    return (float) Element.read(values, entry * STORED, STORED);
  }
}
