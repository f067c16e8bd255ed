package org.blocktrack.internal.simd;

import static org.blocktrack.internal.simd.Lanes.COUNT;
import static org.blocktrack.internal.simd.Lanes.SIZE;
import static org.blocktrack.internal.simd.Lanes.STORED;
import static org.blocktrack.internal.simd.Lanes.entries;
import static org.blocktrack.internal.simd.Lanes.load;
import static org.blocktrack.internal.simd.Lanes.mulAdd;
import static org.blocktrack.internal.simd.Lanes.read;
import static org.blocktrack.internal.simd.Lanes.slice;
import static org.blocktrack.internal.simd.Lanes.splat;
import static org.blocktrack.internal.simd.Lanes.store;
import static org.blocktrack.internal.simd.Lanes.storedSlice;
import static org.blocktrack.internal.simd.Lanes.times;
import static org.blocktrack.internal.simd.Lanes.write;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.Workspace;

/** Dense rows against one vector. Each column adds its rows in order, whichever loop takes it. */
@SuppressWarnings({"cast", "ComplexBooleanConstant", "NarrowCalculation"})
final class DenseRows implements DenseKernels {
  /** {@link RowKernels#DOT_ROWS}, as a literal for the build to unroll by. */
  private static final int ROWS = 10;

  /** The vectors of a strip, which stay in registers over all the rows. */
  private static final int VECTORS = 4;

  private static final int STRIP = VECTORS * COUNT;

  /** A block of more strips than this is added row by row, which the processor fetches ahead. */
  private static final int MOST_STRIPS = 4;

  /** A vector of ones, then one of zeros. */
  private static final float[] STEP_DOWN = new float[2 * COUNT];

  static {
    Arrays.fill(STEP_DOWN, 0, COUNT, 1);
  }

  /** A vector of sums for each row, then the rows' margins, and then their weights. */
  private final float[] numbers = new float[Sums.room(MOST_ROWS + ROWS)];

  private final float[] signs = new float[MOST_ROWS + Platform.PADDING];

  /** For a point that is shorter than a vector, and for such a block. */
  private final MemorySegment shortPoint;

  private final MemorySegment shortBlock;

  DenseRows(Workspace space) {
    MemorySegment[] vectors = space.rows(2, COUNT, Element.FLOAT);
    shortPoint = vectors[0];
    shortBlock = vectors[1];
  }

  @Override
  public void margins(Rows data, int[] rows, int count, MemorySegment x, double[] out) {
    findMargins(data, rows, count, x);
    for (int r = 0; r < count; r++) {
      out[r] = numbers[r];
    }
  }

  @Override
  public void accumulate(
      Rows data, int[] rows, int count, double[] weights, int from, int length, MemorySegment out) {
    for (int r = 0; r < count; r++) {
      numbers[r] = (float) weights[r];
    }
    addRows(data, rows, count, from, length, out);
  }

  @Override
  public boolean addLogistic(
      Rows data,
      int[] rows,
      int count,
      int[] labelled,
      MemorySegment x,
      double weight,
      int from,
      int length,
      MemorySegment out) {
    data.labels().fetch(labelled, count, signs);
    findMargins(data, rows, count, x);
    boolean finite = Exponentials.slopes(numbers, signs, count, data.scale(), weight);
    addRows(data, rows, count, from, length, out);
    return finite;
  }

  private void findMargins(Rows data, int[] rows, int count, MemorySegment x) {
    int n = data.features();
    if (n < COUNT) {
      MemorySegment.copy(x, 0, shortPoint, 0, (long) n * SIZE);
    }
    for (int r = 0; r < count; r += ROWS) {
      dot(data.values(), rows, r, n, n < COUNT ? shortPoint : x, numbers, Math.max(n, COUNT));
    }
    Sums.ofLanes(numbers, count, COUNT);
  }

  /**
   * The rows share each load of x, and keep as many memory streams in flight. Their first vector
   * overlaps the next one, and meets zeros there, so that the loop needs no register for its end.
   */
  @InLanes
  private static void dot(
      MemorySegment values,
      int[] rows,
      int r,
      long width,
      MemorySegment x,
      float[] parts,
      int length) {
    MemorySegment[] row = new MemorySegment[ROWS];
    for (int k = 0; k < ROWS; k++) {
      row[k] = storedSlice(values, rows[r + k] * width, length);
    }
    MemorySegment point = slice(x, 0, length);
    FloatVector[] sum = new FloatVector[ROWS];
    int step = ((length - 1) & (COUNT - 1)) + 1;
    FloatVector first = times(load(point, 0), read(STEP_DOWN, COUNT - step));
    for (int k = 0; k < ROWS; k++) {
      sum[k] = times(first, entries(row[k], 0));
    }
    for (int j = step; j < length; j += COUNT) {
      FloatVector factor = load(point, j);
      for (int k = 0; k < ROWS; k++) {
        sum[k] = mulAdd(factor, entries(row[k], j), sum[k]);
      }
    }
    for (int k = 0; k < ROWS; k++) {
      write(parts, (r + k) * COUNT, sum[k]);
    }
  }

  public static void dotPlainly(
      MemorySegment values,
      int[] rows,
      int r,
      long width,
      MemorySegment x,
      float[] parts,
      int length) {
    Copies copies = Copies.ofThisThread();
    // Adding to −0 leaves the first product as it is.
    Arrays.fill(parts, r * COUNT, (r + ROWS) * COUNT, -0f);
    int odd = length % COUNT;
    for (int from = 0, part; from < length; from += part) {
      part = Math.min(length - from, from == 0 ? Copies.LONGEST - COUNT + odd : Copies.LONGEST);
      float[] point = copies.fetch(ROWS, x, from, part, SIZE);
      for (int k = 0; k < DOT_ROWS; k++) {
        // C2 has no vector loop that widens bytes, so they are converted as they are multiplied.
        if (STORED == 1) {
          copies.fetchBytes(k, values, rows[r + k] * width + from, part);
        } else {
          copies.fetch(k, values, rows[r + k] * width + from, part, STORED);
        }
      }
      if (from == 0 && odd > 0) {
        // The masked copy lies in a slot of its own, since the next vector needs the overlap.
        float[] masked = copies.array(ROWS + 1);
        for (int j = 0; j < COUNT; j++) {
          masked[j] = point[j] * STEP_DOWN[COUNT - odd + j];
        }
        dotCopies(copies, masked, 0, COUNT, parts, r * COUNT);
      }
      dotCopies(copies, point, from == 0 ? odd : 0, part, parts, r * COUNT);
    }
  }

  /** One lane of all the rows at a time, whose sums do not wait for each other. */
  public static void dotCopies(
      Copies copies, float[] point, int from, int end, float[] parts, int partsAt) {
    float[][] row = new float[ROWS][];
    byte[][] bytes = new byte[ROWS][];
    float[] sum = new float[ROWS];
    for (int k = 0; k < ROWS; k++) {
      row[k] = copies.array(k);
      bytes[k] = copies.bytes(k);
    }
    for (int lane = 0; lane < COUNT; lane++) {
      for (int k = 0; k < ROWS; k++) {
        sum[k] = parts[partsAt + k * COUNT + lane];
      }
      for (int j = from + lane; j < end; j += COUNT) {
        for (int k = 0; k < ROWS; k++) {
          sum[k] = Platform.mulAdd(point[j], STORED == 1 ? bytes[k][j] & 0xff : row[k][j], sum[k]);
        }
      }
      for (int k = 0; k < ROWS; k++) {
        parts[partsAt + k * COUNT + lane] = sum[k];
      }
    }
  }

  private void addRows(Rows data, int[] rows, int count, int from, int length, MemorySegment out) {
    MemorySegment values = data.values();
    int n = data.features();
    if (length < COUNT) {
      // A whole vector of the rows around the block is taken, and the block's lanes are kept.
      int start = Math.max(0, Math.min(from, n - COUNT));
      long at = (long) (from - start) * SIZE;
      MemorySegment.copy(out, 0, shortBlock.fill((byte) 0), at, (long) length * SIZE);
      addShort(values, rows, count, n, start, numbers, shortBlock, COUNT);
      MemorySegment.copy(shortBlock, at, out, 0, (long) length * SIZE);
      return;
    }
    if (length <= 2 * COUNT) {
      addShort(values, rows, count, n, from, numbers, out, length);
      return;
    }
    int done = 0;
    if (length > MOST_STRIPS * STRIP || COUNT == 1) {
      done = endOfWholeVectors(length);
      Arrays.fill(numbers, count, count + ROWS - 1, 0);
      for (int r = 0; r < count; r += ROWS) {
        addTogether(values, rows, r, n, from, numbers, out, done);
      }
    }
    if (done < length) {
      addStrips(values, rows, count, n, from + done, numbers, out, done, length - done);
    }
  }

  /** A last vector that is not whole must share a strip with the one that it overlaps. */
  @Expanded
  private static int endOfWholeVectors(int length) {
    return length % COUNT == 0 ? length : (length & -COUNT) - COUNT;
  }

  @Counted
  private static void addTogether(
      MemorySegment values,
      int[] rows,
      int r,
      long width,
      int from,
      float[] weights,
      MemorySegment out,
      int length) {
    MemorySegment[] row = new MemorySegment[ROWS];
    float[] weight = new float[ROWS];
    for (int k = 0; k < ROWS; k++) {
      row[k] = storedSlice(values, rows[r + k] * width + from, length);
      weight[k] = weights[r + k];
    }
    MemorySegment outs = slice(out, 0, length);
    for (int j = 0; j < length; j += COUNT) {
      FloatVector sum = load(outs, j);
      for (int k = 0; k < ROWS; k++) {
        sum = mulAdd(splat(weight[k]), entries(row[k], j), sum);
      }
      store(outs, j, sum);
    }
  }

  /** Vectors that overlap get the same values. */
  @Counted
  private static void addStrips(
      MemorySegment values,
      int[] rows,
      int count,
      long width,
      int from,
      float[] weights,
      MemorySegment out,
      int outAt,
      int length) {
    MemorySegment outs = slice(out, outAt, length);
    int end = endOfWholeVectors(length);
    for (int done = 0, part; done < length; done += part) {
      part = length - done <= STRIP ? length - done : Math.min(STRIP, end - done);
      int last = part - COUNT;
      FloatVector[] sum = new FloatVector[VECTORS];
      for (int v = 0; v < VECTORS; v++) {
        sum[v] = load(outs, done + Math.min(v * COUNT, last));
      }
      for (int r = 0; r < count; r += 1) {
        MemorySegment row = storedSlice(values, rows[r] * width + from + done, part);
        FloatVector weight = splat(weights[r]);
        for (int v = 0; v < VECTORS; v++) {
          sum[v] = mulAdd(weight, entries(row, Math.min(v * COUNT, last)), sum[v]);
        }
      }
      for (int v = 0; v < VECTORS; v++) {
        store(outs, done + Math.min(v * COUNT, last), sum[v]);
      }
    }
  }

  /** The same for at most two vectors, where a strip would load each entry twice. */
  @Counted
  private static void addShort(
      MemorySegment values,
      int[] rows,
      int count,
      long width,
      int from,
      float[] weights,
      MemorySegment out,
      int length) {
    int last = Math.min(COUNT, length - COUNT);
    MemorySegment outs = slice(out, 0, last + COUNT);
    FloatVector head = load(outs, 0);
    FloatVector tail = load(outs, last);
    for (int r = 0; r < count; r += 1) {
      MemorySegment row = storedSlice(values, rows[r] * width + from, last + COUNT);
      FloatVector weight = splat(weights[r]);
      head = mulAdd(weight, entries(row, 0), head);
      tail = mulAdd(weight, entries(row, last), tail);
    }
    store(outs, 0, head);
    store(outs, last, tail);
  }

  public static void addShortPlainly(
      MemorySegment values,
      int[] rows,
      int count,
      long width,
      int from,
      float[] weights,
      MemorySegment out,
      int length) {
    addCopies(values, rows, 0, count, width, from, weights, out, 0, Math.min(length, 2 * COUNT));
  }

  public static void addStripsPlainly(
      MemorySegment values,
      int[] rows,
      int count,
      long width,
      int from,
      float[] weights,
      MemorySegment out,
      int outAt,
      int length) {
    addCopies(values, rows, 0, count, width, from, weights, out, outAt, length);
  }

  public static void addTogetherPlainly(
      MemorySegment values,
      int[] rows,
      int r,
      long width,
      int from,
      float[] weights,
      MemorySegment out,
      int length) {
    addCopies(values, rows, r, r + ROWS, width, from, weights, out, 0, length);
  }

  /** Adds the rows at places [first, end) of the list. */
  public static void addCopies(
      MemorySegment values,
      int[] rows,
      int first,
      int end,
      long width,
      int from,
      float[] weights,
      MemorySegment out,
      int outAt,
      int length) {
    Copies copies = Copies.ofThisThread();
    for (int done = 0; done < length; done += Copies.LONGEST) {
      int part = Math.min(length - done, Copies.LONGEST);
      float[] sums = copies.fetch(0, out, outAt + done, part, SIZE);
      for (int r = first; r < end; r++) {
        float[] row = copies.fetch(1, values, rows[r] * width + from + done, part, STORED);
        addCopy(sums, weights[r], row, part);
      }
      copies.put(0, out, outAt + done, part);
    }
  }

  private static void addCopy(float[] sums, float weight, float[] row, int length) {
    for (int j = 0; j < length; j++) {
      sums[j] = Platform.mulAdd(weight, row[j], sums[j]);
    }
  }
}
