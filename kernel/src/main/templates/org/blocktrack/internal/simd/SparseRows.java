package org.blocktrack.internal.simd;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.Stride;

/**
 * Loops on sparse rows of STORED bytes a value, or of 0 where every value is 1. They are scalar on
 * every backend: the Vector API cannot gather from a segment.
 */
@SuppressWarnings({"cast", "ComplexBooleanConstant"})
final class SparseRows implements SparseKernels {
  private static final long STORED = 4;

  /** True in the variant for rows that are confined to a thread. See {@link Direct}. */
  private static final boolean CONFINED = false;

  private static final long SIZE = Float.BYTES;

  private static final int ENTRIES_A_LINE = 64 / (int) Math.max(Integer.BYTES, STORED);
  private static final int FETCHED = 128;

  private final long[] starts = new long[MOST_ROWS + Platform.PADDING];
  private final long[] inBlock = new long[MOST_ROWS + Platform.PADDING];
  private final long[] ends = new long[MOST_ROWS + Platform.PADDING];

  /** Kept only so that the JIT keeps the loads. */
  @SuppressWarnings("UnusedVariable")
  private float fetched;

  private static void check(MemorySegment hosts) {
    if (!CONFINED) {
      Direct.requireUnconfined(hosts);
    }
  }

  private static float value(MemorySegment values, long entry) {
    return STORED == 0 ? 1 : (float) Element.read(values, entry * STORED, STORED);
  }

  private static float plus(float sum, float value, float factor) {
    return STORED == 0 ? sum + factor : Platform.mulAdd(value, factor, sum);
  }

  private static float get(MemorySegment row, long column) {
    return (float) Element.read(row, column * SIZE, SIZE);
  }

  @Override
  public void select(Rows data, int[] rows, int count) {
    locate(data, rows, count);
    // Rows that follow each other closely are fetched ahead by the processor.
    int span = rows[count - 1] - rows[0];
    if (span < count - 1 || span > 4 * count) {
      fetch(data.columns(), data.values(), count);
    }
  }

  @Override
  public long start(int r) {
    return starts[r];
  }

  @Override
  public int entries(int r) {
    return (int) (ends[r] - starts[r]);
  }

  private void locate(Rows data, int[] rows, int count) {
    MemorySegment rowStarts = data.starts();
    check(rowStarts);
    for (int r = 0, one = Stride.of(1); r < count; r += one) {
      starts[r] = Rows.start(rowStarts, rows[r]);
      ends[r] = Rows.start(rowStarts, rows[r] + 1);
    }
  }

  @Override
  public void margins(Rows data, int[] rows, int count, MemorySegment x, double[] out) {
    dots(data.columns(), data.values(), count, x, out);
  }

  /**
   * Touches the first cache lines of every row, after which the processor fetches ahead by itself.
   * These misses overlap; row by row they would queue.
   */
  private void fetch(MemorySegment columns, MemorySegment values, int count) {
    check(columns);
    check(values);
    int someColumns = 0;
    float someValues = 0;
    long stride = Stride.of(ENTRIES_A_LINE);
    for (int r = 0, one = Stride.of(1); r < count; r += one) {
      long first = starts[r];
      for (long entry = Math.min(ends[r] - 1, first + FETCHED);
          entry > first - stride && first < ends[r];
          entry -= stride) {
        someColumns += Rows.column(columns, Math.max(entry, first));
        someValues += value(values, Math.max(entry, first));
      }
    }
    fetched = someValues + (float) someColumns;
  }

  /**
   * Reads each segment once, so that C2 checks its state before a loop and not again for each row.
   * False if there are no entries.
   */
  private static boolean touch(MemorySegment columns, MemorySegment values, MemorySegment vector) {
    check(columns);
    check(values);
    Direct.requireUnconfined(vector);
    if (columns.byteSize() == 0) {
      return false;
    }
    Rows.column(columns, 0);
    value(values, 0);
    get(vector, 0);
    return true;
  }

  private void dots(
      MemorySegment columns, MemorySegment values, int count, MemorySegment x, double[] out) {
    if (!touch(columns, values, x)) {
      Arrays.fill(out, 0, count, 0);
      return;
    }
    long two = Stride.of(2);
    for (int r = 0, one = Stride.of(1); r < count; r += one) {
      long entry = starts[r];
      long last = ends[r] - 1;
      // With no branch on whether the length is odd, which could not be predicted.
      float even =
          entry > last
              ? 0
              : value(values, last)
                  * get(x, Rows.column(columns, last))
                  * (float) (~(last - entry) & 1);
      float odd = 0;
      for (; entry < last; entry += two) {
        long pair = Rows.twoColumns(columns, entry);
        even = plus(even, value(values, entry), get(x, pair & 0xffffffffL));
        odd = plus(odd, value(values, entry + 1), get(x, pair >>> 32));
      }
      out[r] = even + odd;
    }
  }

  @Override
  public void accumulate(
      Rows data, int[] rows, int count, double[] weights, int from, int length, MemorySegment out) {
    if (length == data.features()) {
      scatter(data.columns(), data.values(), count, weights, out);
    } else {
      accumulateBlock(data, count, weights, 0, from, length, out, 0);
    }
  }

  @Override
  public void accumulateBlock(
      Rows data,
      int count,
      double[] weights,
      int ofClass,
      int from,
      int length,
      MemorySegment out,
      long outAt) {
    seekAll(data.columns(), count, from);
    scatterBlock(
        data.columns(),
        data.values(),
        count,
        weights,
        ofClass * RowKernels.padded(count),
        from,
        length,
        out,
        outAt);
  }

  /** A class past the last repeats the last. */
  @Override
  public void margins(Rows data, int count, MemorySegment x, int first, int last, double[] out) {
    MemorySegment columns = data.columns();
    MemorySegment values = data.values();
    check(columns);
    check(values);
    Direct.requireUnconfined(x);
    int second = Math.min(first + 1, last);
    int third = Math.min(first + 2, last);
    int fourth = Math.min(first + 3, last);
    long n = data.features();
    int stride = RowKernels.padded(count);
    long one = Stride.of(1);
    for (int r = 0; r < count; r += (int) one) {
      float sum0 = 0;
      float sum1 = 0;
      float sum2 = 0;
      float sum3 = 0;
      for (long entry = starts[r], end = ends[r]; entry < end; entry += one) {
        int column = Rows.column(columns, entry);
        float value = value(values, entry);
        sum0 = plus(sum0, value, get(x, first * n + column));
        sum1 = plus(sum1, value, get(x, second * n + column));
        sum2 = plus(sum2, value, get(x, third * n + column));
        sum3 = plus(sum3, value, get(x, fourth * n + column));
      }
      out[first * stride + r] = sum0;
      out[second * stride + r] = sum1;
      out[third * stride + r] = sum2;
      out[fourth * stride + r] = sum3;
    }
  }

  @Override
  public void accumulate(
      Rows data, int count, double[] weights, int first, int last, MemorySegment out, long outAt) {
    MemorySegment columns = data.columns();
    MemorySegment values = data.values();
    check(columns);
    check(values);
    Direct.requireUnconfined(out);
    int more = last - first;
    long n = data.features();
    int stride = RowKernels.padded(count);
    long one = Stride.of(1);
    for (int r = 0; r < count; r += (int) one) {
      float weight0 = (float) weights[first * stride + r];
      float weight1 = (float) weights[Math.min(first + 1, last) * stride + r];
      float weight2 = (float) weights[Math.min(first + 2, last) * stride + r];
      float weight3 = (float) weights[Math.min(first + 3, last) * stride + r];
      for (long entry = starts[r], end = ends[r]; entry < end; entry += one) {
        long at = outAt + Rows.column(columns, entry);
        float value = value(values, entry);
        add(out, at, weight0, value);
        if (more >= 1) {
          add(out, at + n, weight1, value);
        }
        if (more >= 2) {
          add(out, at + 2 * n, weight2, value);
        }
        if (more >= 3) {
          add(out, at + 3 * n, weight3, value);
        }
      }
    }
  }

  /**
   * Finds each row's first entry from the column on. With no branch on the data, the searches
   * overlap.
   */
  private void seekAll(MemorySegment columns, int count, int column) {
    check(columns);
    for (int r = 0, one = Stride.of(1); r < count; r += one) {
      long low = starts[r];
      for (long left = ends[r] - low; left > 0; left >>= 1) {
        int below = (Rows.column(columns, low + (left >> 1)) - column) >> 31;
        low += (left - (left >> 1)) & below;
      }
      inBlock[r] = low;
    }
  }

  private static void add(MemorySegment out, long column, float weight, float value) {
    Element.write(out, column * SIZE, SIZE, plus(get(out, column), value, weight));
  }

  private void scatter(
      MemorySegment columns, MemorySegment values, int count, double[] weights, MemorySegment out) {
    if (!touch(columns, values, out)) {
      return;
    }
    // The same for the check that it can be written.
    add(out, 0, 0, 0);
    long two = Stride.of(2);
    for (int r = 0, one = Stride.of(1); r < count; r += one) {
      float weight = (float) weights[r];
      long entry = starts[r];
      long last = ends[r] - 1;
      // As in dots, the last entry of an even row counts for nothing here.
      if (entry <= last) {
        add(
            out,
            Rows.column(columns, last),
            weight * (float) (~(last - entry) & 1),
            value(values, last));
      }
      for (; entry < last; entry += two) {
        long pair = Rows.twoColumns(columns, entry);
        add(out, pair & 0xffffffffL, weight, value(values, entry));
        add(out, pair >>> 32, weight, value(values, entry + 1));
      }
    }
  }

  private void scatterBlock(
      MemorySegment columns,
      MemorySegment values,
      int count,
      double[] weights,
      int weightsAt,
      int from,
      int length,
      MemorySegment out,
      long outAt) {
    check(columns);
    check(values);
    Direct.requireUnconfined(out);
    long one = Stride.of(1);
    for (int r = 0; r < count; r += (int) one) {
      for (long entry = inBlock[r], end = ends[r]; entry < end; entry += one) {
        int index = Rows.column(columns, entry) - from;
        if (index >= length) {
          break;
        }
        add(out, outAt + index, (float) weights[weightsAt + r], value(values, entry));
      }
    }
  }
}
