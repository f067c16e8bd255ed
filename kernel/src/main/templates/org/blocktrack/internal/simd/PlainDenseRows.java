package org.blocktrack.internal.simd;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;
import static org.blocktrack.internal.simd.Platform.mulAdd;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.StoredValues;
import org.blocktrack.internal.memory.Stride;

/**
 * Loops on dense rows without the Vector API. They sum lane by lane as {@link SimdDenseRows} does.
 * Rows are copied to arrays in bulk, which a JVM reads quickly long before it has optimised
 * anything.
 */
@SuppressWarnings({"cast", "ComplexBooleanConstant"})
final class PlainDenseRows implements DenseKernels {
  private static final long STORED = 4;
  private static final long SIZE = Float.BYTES;
  private static final int COUNT = Platform.lanes(Math.max(SIZE, STORED));
  private static final int CHUNK = 512;

  private final StoredValues stored = new StoredValues(STORED == SIZE ? 0 : CHUNK, STORED);
  private final float[] point = new float[CHUNK];
  private final float[] row0 = new float[CHUNK];
  private final float[] row1 = new float[CHUNK];
  private final float[] row2 = new float[CHUNK];
  private final float[] row3 = new float[CHUNK];
  private final float[] lanes = new float[MOST_ROWS * COUNT];

  private static float entry(MemorySegment values, long index) {
    return (float) Element.read(values, index * STORED, STORED);
  }

  private void copy(MemorySegment values, long from, float[] to, int length) {
    if (STORED == SIZE) {
      MemorySegment.copy(values, JAVA_FLOAT_UNALIGNED, from * SIZE, to, 0, length);
      return;
    }
    stored.copy(values, from, length, STORED);
    for (int j = 0; j < length; j++) {
      to[j] = (float) stored.get(j, STORED);
    }
  }

  private void copyFour(Rows data, int[] rows, int r, int from, int length) {
    long width = data.features();
    copy(data.values(), rows[r] * width + from, row0, length);
    copy(data.values(), rows[r + 1] * width + from, row1, length);
    copy(data.values(), rows[r + 2] * width + from, row2, length);
    copy(data.values(), rows[r + 3] * width + from, row3, length);
  }

  @Override
  public void margins(Rows data, int[] rows, int count, MemorySegment x, double[] out) {
    int n = data.features();
    Arrays.fill(lanes, 0, ((count + 3) & -4) * COUNT, 0);
    for (int from = 0, length; from < n; from += length) {
      length = Math.min(CHUNK, n - from);
      MemorySegment.copy(x, JAVA_FLOAT_UNALIGNED, from * SIZE, point, 0, length);
      // A last vector that is not whole ends with the row, which shifts its entries' lanes.
      int whole = n < COUNT ? length : length & -COUNT;
      for (int r = 0; r < count; r += 4) {
        copyFour(data, rows, r, from, length);
        for (int lane = 0; lane < COUNT; lane++) {
          dotFour(r * COUNT + lane, lane, whole);
          int last = length - COUNT + lane;
          if (last >= whole) {
            dotFour(r * COUNT + lane, last, last + 1);
          }
        }
      }
    }
    for (int r = 0; r < count; r++) {
      out[r] = sumLanes(r * COUNT);
    }
  }

  /** One lane of four rows. */
  private void dotFour(int slot, int first, int end) {
    float sum0 = lanes[slot];
    float sum1 = lanes[slot + COUNT];
    float sum2 = lanes[slot + 2 * COUNT];
    float sum3 = lanes[slot + 3 * COUNT];
    for (int j = first; j < end; j += COUNT) {
      sum0 = mulAdd(row0[j], point[j], sum0);
      sum1 = mulAdd(row1[j], point[j], sum1);
      sum2 = mulAdd(row2[j], point[j], sum2);
      sum3 = mulAdd(row3[j], point[j], sum3);
    }
    lanes[slot] = sum0;
    lanes[slot + COUNT] = sum1;
    lanes[slot + 2 * COUNT] = sum2;
    lanes[slot + 3 * COUNT] = sum3;
  }

  private float sumLanes(int first) {
    for (int width = COUNT / 2; width > 0; width /= 2) {
      for (int k = 0; k < width; k++) {
        lanes[first + k] = lanes[first + 2 * k] + lanes[first + 2 * k + 1];
      }
    }
    return lanes[first];
  }

  @Override
  public void accumulate(
      Rows data, int[] rows, int count, double[] weights, int from, int length, MemorySegment out) {
    for (int done = 0, part; done < length; done += part) {
      part = Math.min(CHUNK, length - done);
      MemorySegment.copy(out, JAVA_FLOAT_UNALIGNED, done * SIZE, point, 0, part);
      for (int r = 0; r < count; r++) {
        copy(data.values(), (long) rows[r] * data.features() + from + done, row0, part);
        addRow((float) weights[r], part);
      }

      for (int j = 0; j < part; j++) {
        point[j] += 0f;
      }
      MemorySegment.copy(point, 0, out, JAVA_FLOAT_UNALIGNED, done * SIZE, part);
    }
  }

  private void addRow(float weight, int length) {
    for (int j = 0; j < length; j++) {
      point[j] = mulAdd(row0[j], weight, point[j]);
    }
  }

  @Override
  public double dot(MemorySegment p, MemorySegment q, int length) {
    return dotLanes(p, q, length, 0, COUNT);
  }

  private static float dotLanes(MemorySegment p, MemorySegment q, int length, int lane, int count) {
    if (count > 1) {
      return dotLanes(p, q, length, lane, count / 2)
          + dotLanes(p, q, length, lane + count / 2, count / 2);
    }
    float sum = 0;
    long whole = length & -COUNT;
    for (long j = lane, stride = Stride.of(COUNT); j < whole; j += stride) {
      sum = mulAdd(entry(p, j), entry(q, j), sum);
    }
    long last = (long) length - COUNT + lane;
    return last < whole ? sum : mulAdd(entry(p, last), entry(q, last), sum);
  }

  @Override
  public void addConverted(
      MemorySegment out,
      long outAt,
      double factor,
      MemorySegment values,
      long valuesAt,
      int length) {
    for (long j = 0, one = Stride.of(1); j < length; j += one) {
      long at = (outAt + j) * SIZE;
      float old = (float) Element.read(out, at, SIZE);
      Element.write(out, at, SIZE, mulAdd(entry(values, valuesAt + j), (float) factor, old));
    }
  }
}
