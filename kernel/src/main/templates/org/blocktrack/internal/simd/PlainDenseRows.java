package org.blocktrack.internal.simd;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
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
  private final float[][] copies = new float[TOGETHER][CHUNK];

  /** Bytes are converted as they are multiplied, since C2 has no vector loop that widens them. */
  private final byte[][] bytes = new byte[TOGETHER][STORED == 1 ? CHUNK : 0];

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

  private void copyEight(Rows data, int[] rows, int r, int from, int length) {
    for (int k = 0, one = Stride.of(1); k < TOGETHER; k += one) {
      long start = (long) rows[r + k] * data.features() + from;
      if (STORED == 1) {
        MemorySegment.copy(data.values(), JAVA_BYTE, start, bytes[k], 0, length);
      } else {
        copy(data.values(), start, copies[k], length);
      }
    }
  }

  @Override
  public void margins(Rows data, int[] rows, int count, MemorySegment x, double[] out) {
    int n = data.features();
    Arrays.fill(lanes, 0, RowKernels.padded(count) * COUNT, 0);
    for (int from = 0, length; from < n; from += length) {
      length = Math.min(CHUNK, n - from);
      MemorySegment.copy(x, JAVA_FLOAT_UNALIGNED, from * SIZE, point, 0, length);
      // A last vector that is not whole ends with the row, which shifts its entries' lanes.
      int whole = n < COUNT ? length : length & -COUNT;
      for (int r = 0; r < count; r += TOGETHER) {
        copyEight(data, rows, r, from, length);
        for (int lane = 0; lane < COUNT; lane++) {
          dotEight(r * COUNT + lane, lane, whole);
          int last = length - COUNT + lane;
          if (last >= whole) {
            dotEight(r * COUNT + lane, last, last + 1);
          }
        }
      }
    }
    for (int r = 0; r < count; r++) {
      out[r] = sumLanes(r * COUNT);
    }
  }

  /** One lane of eight rows, whose sums do not wait for each other. */
  private void dotEight(int slot, int first, int end) {
    float[] row0 = copies[0];
    float[] row1 = copies[1];
    float[] row2 = copies[2];
    float[] row3 = copies[3];
    float[] row4 = copies[4];
    float[] row5 = copies[5];
    float[] row6 = copies[6];
    float[] row7 = copies[7];
    byte[] bytes0 = bytes[0];
    byte[] bytes1 = bytes[1];
    byte[] bytes2 = bytes[2];
    byte[] bytes3 = bytes[3];
    byte[] bytes4 = bytes[4];
    byte[] bytes5 = bytes[5];
    byte[] bytes6 = bytes[6];
    byte[] bytes7 = bytes[7];
    float sum0 = lanes[slot];
    float sum1 = lanes[slot + COUNT];
    float sum2 = lanes[slot + 2 * COUNT];
    float sum3 = lanes[slot + 3 * COUNT];
    float sum4 = lanes[slot + 4 * COUNT];
    float sum5 = lanes[slot + 5 * COUNT];
    float sum6 = lanes[slot + 6 * COUNT];
    float sum7 = lanes[slot + 7 * COUNT];
    for (int j = first; j < end; j += COUNT) {
      sum0 = mulAdd(STORED == 1 ? bytes0[j] & 0xff : row0[j], point[j], sum0);
      sum1 = mulAdd(STORED == 1 ? bytes1[j] & 0xff : row1[j], point[j], sum1);
      sum2 = mulAdd(STORED == 1 ? bytes2[j] & 0xff : row2[j], point[j], sum2);
      sum3 = mulAdd(STORED == 1 ? bytes3[j] & 0xff : row3[j], point[j], sum3);
      sum4 = mulAdd(STORED == 1 ? bytes4[j] & 0xff : row4[j], point[j], sum4);
      sum5 = mulAdd(STORED == 1 ? bytes5[j] & 0xff : row5[j], point[j], sum5);
      sum6 = mulAdd(STORED == 1 ? bytes6[j] & 0xff : row6[j], point[j], sum6);
      sum7 = mulAdd(STORED == 1 ? bytes7[j] & 0xff : row7[j], point[j], sum7);
    }
    lanes[slot] = sum0;
    lanes[slot + COUNT] = sum1;
    lanes[slot + 2 * COUNT] = sum2;
    lanes[slot + 3 * COUNT] = sum3;
    lanes[slot + 4 * COUNT] = sum4;
    lanes[slot + 5 * COUNT] = sum5;
    lanes[slot + 6 * COUNT] = sum6;
    lanes[slot + 7 * COUNT] = sum7;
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
        copy(data.values(), (long) rows[r] * data.features() + from + done, copies[0], part);
        addRow((float) weights[r], part);
      }

      for (int j = 0; j < part; j++) {
        point[j] += 0f;
      }
      MemorySegment.copy(point, 0, out, JAVA_FLOAT_UNALIGNED, done * SIZE, part);
    }
  }

  private void addRow(float weight, int length) {
    float[] row = copies[0];
    for (int j = 0; j < length; j++) {
      point[j] = mulAdd(row[j], weight, point[j]);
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
