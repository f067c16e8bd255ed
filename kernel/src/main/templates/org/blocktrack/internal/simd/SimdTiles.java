package org.blocktrack.internal.simd;

import static org.blocktrack.internal.memory.NativeMemory.NATIVE;
import static org.blocktrack.internal.simd.Platform.FMA;
import static org.blocktrack.internal.simd.Platform.ORDER;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Stride;

/**
 * The tile loops, which sum in the order of {@link SimdDenseRows}. They are far past C2's budget
 * for inlining, so every call but the Vector API's comes before the first product.
 */
@SuppressWarnings({"cast", "NarrowCalculation"})
final class SimdTiles implements TileKernels {
  private static final int SIZE = Float.BYTES;
  private static final int COUNT = Platform.lanes(SIZE);
  private static final int WIDTH = COUNT * SIZE;
  private static final boolean WIDE = STRIP == 4;

  /** The sums of one class take four vectors of the tile. */
  private static final int SPAN = 4 * COUNT;

  /** A vector of zeros, then one of ones. */
  private static final float[] STEP_UP = new float[2 * COUNT];

  static {
    Arrays.fill(STEP_UP, COUNT, 2 * COUNT, 1);
  }

  private final Group group = new Group();

  /** The selected rows, and what is worked out from them. */
  private static final class Group {
    final float[] tile = new float[CLASSES * SPAN + Platform.PADDING];
    final float[] factors = new float[RowKernels.MOST_ROWS * CLASSES + Platform.PADDING];
    MemorySegment values = MemorySegment.NULL;
    long[] starts = new long[0];
    int rows;
    int features;
  }

  private static final class Lanes {
    static final VectorSpecies<Float> SPECIES = Species.of(float.class, WIDTH);
    static final Class<? extends FloatVector> EXACT =
        SPECIES.vectorType().asSubclass(FloatVector.class);
    static final VectorShuffle<Float> SWAP_1 = Species.swap(SPECIES, 1);
    static final VectorShuffle<Float> SWAP_2 = Species.swap(SPECIES, 2);
    static final VectorMask<Float> UPPER_1 = Species.upper(SPECIES, 1);
    static final VectorMask<Float> UPPER_2 = Species.upper(SPECIES, 2);
  }

  private static FloatVector load(MemorySegment from, long at) {
    return Lanes.EXACT.cast(
        FloatVector.fromMemorySegment(Lanes.SPECIES, NATIVE.cast(from), at, ORDER));
  }

  private static FloatVector read(float[] from, int at) {
    return Lanes.EXACT.cast(FloatVector.fromArray(Lanes.SPECIES, from, at));
  }

  private static FloatVector splat(float value) {
    return Lanes.EXACT.cast(FloatVector.broadcast(Lanes.SPECIES, value));
  }

  private static FloatVector mulAdd(FloatVector left, FloatVector right, FloatVector addend) {
    return FMA ? left.fma(right, addend) : left.mul(right).add(addend);
  }

  /** Sums the lanes that the swap pairs. The lower of each pair gets p's sum, the upper q's. */
  private static FloatVector fold(
      FloatVector p, FloatVector q, VectorShuffle<Float> swap, VectorMask<Float> upper) {
    return Lanes.EXACT.cast(p.blend(q, upper).add(q.blend(p, upper).rearrange(swap)));
  }

  private static void keep(
      FloatVector s0, FloatVector s1, FloatVector s2, FloatVector s3, float[] to, int place) {
    Lanes.EXACT.cast(s0).intoArray(to, place);
    Lanes.EXACT.cast(s1).intoArray(to, place + COUNT);
    Lanes.EXACT.cast(s2).intoArray(to, place + 2 * COUNT);
    Lanes.EXACT.cast(s3).intoArray(to, place + 3 * COUNT);
  }

  @Override
  public void select(MemorySegment values, long[] starts, int count, int length) {
    group.values = values;
    group.starts = starts;
    group.rows = count;
    group.features = length;
  }

  /**
   * Fills the tile with sums of products of four vectors by five. Along the rows, those are of four
   * rows from a given one on, and of five classes of x. Across them, they are a strip of each row
   * from a given column on, and that row's five factors.
   */
  @SuppressWarnings("checkstyle:MethodLength") // Sums in registers cannot cross a call.
  private static void multiply(
      FloatVector zeros, boolean along, Group in, int from, MemorySegment x, int first, int last) {
    Direct.surviveFaults();
    Direct.requireUnconfined(x);
    MemorySegment data = in.values;
    int steps = along ? in.features : in.rows;
    int bytes = steps * SIZE;
    MemorySegment row0 = along ? Direct.slice(data, in.starts[from], bytes) : data;
    MemorySegment row1 = along ? Direct.slice(data, in.starts[from + 1], bytes) : data;
    MemorySegment row2 = along && WIDE ? Direct.slice(data, in.starts[from + 2], bytes) : data;
    MemorySegment row3 = along && WIDE ? Direct.slice(data, in.starts[from + 3], bytes) : data;
    MemorySegment x0 = along ? Direct.slice(x, (long) first * bytes, bytes) : x;
    MemorySegment x1 = along ? Direct.slice(x, (long) Math.min(first + 1, last) * bytes, bytes) : x;
    MemorySegment x2 = along ? Direct.slice(x, (long) Math.min(first + 2, last) * bytes, bytes) : x;
    MemorySegment x3 = along ? Direct.slice(x, (long) Math.min(first + 3, last) * bytes, bytes) : x;
    MemorySegment x4 = along ? Direct.slice(x, (long) Math.min(first + 4, last) * bytes, bytes) : x;
    int stride = Stride.of(along ? COUNT : 1);
    int end = steps - stride;
    FloatVector zero = zeros;
    FloatVector sum00 = zero;
    FloatVector sum01 = zero;
    FloatVector sum02 = zero;
    FloatVector sum03 = zero;
    FloatVector sum10 = zero;
    FloatVector sum11 = zero;
    FloatVector sum12 = zero;
    FloatVector sum13 = zero;
    FloatVector sum20 = zero;
    FloatVector sum21 = zero;
    FloatVector sum22 = zero;
    FloatVector sum23 = zero;
    FloatVector sum30 = zero;
    FloatVector sum31 = zero;
    FloatVector sum32 = zero;
    FloatVector sum33 = zero;
    FloatVector sum40 = zero;
    FloatVector sum41 = zero;
    FloatVector sum42 = zero;
    FloatVector sum43 = zero;
    int step = -stride;
    do {
      step += stride;
      int at = along ? (step < end ? step : end) * SIZE : 0;
      MemorySegment strip =
          along ? data : Direct.slice(data, in.starts[step] + from * SIZE, STRIP * WIDTH);
      FloatVector u0 = load(along ? row0 : strip, along ? at : 0);
      FloatVector u1 = load(along ? row1 : strip, along ? at : WIDTH);
      FloatVector u2 = WIDE ? load(along ? row2 : strip, along ? at : 2 * WIDTH) : zero;
      FloatVector u3 = WIDE ? load(along ? row3 : strip, along ? at : 3 * WIDTH) : zero;
      if (along && step > end) {
        // The last vector overlaps the one before it.
        FloatVector unshared = read(STEP_UP, COUNT - (step - end));
        u0 = unshared.mul(u0);
        u1 = unshared.mul(u1);
        u2 = unshared.mul(u2);
        u3 = unshared.mul(u3);
      }
      FloatVector v0 = along ? load(x0, at) : splat(in.factors[step * CLASSES]);
      sum00 = mulAdd(v0, u0, sum00);
      sum01 = mulAdd(v0, u1, sum01);
      sum02 = WIDE ? mulAdd(v0, u2, sum02) : zero;
      sum03 = WIDE ? mulAdd(v0, u3, sum03) : zero;
      FloatVector v1 = along ? load(x1, at) : splat(in.factors[step * CLASSES + 1]);
      sum10 = mulAdd(v1, u0, sum10);
      sum11 = mulAdd(v1, u1, sum11);
      sum12 = WIDE ? mulAdd(v1, u2, sum12) : zero;
      sum13 = WIDE ? mulAdd(v1, u3, sum13) : zero;
      FloatVector v2 = along ? load(x2, at) : splat(in.factors[step * CLASSES + 2]);
      sum20 = mulAdd(v2, u0, sum20);
      sum21 = mulAdd(v2, u1, sum21);
      sum22 = WIDE ? mulAdd(v2, u2, sum22) : zero;
      sum23 = WIDE ? mulAdd(v2, u3, sum23) : zero;
      FloatVector v3 = along ? load(x3, at) : splat(in.factors[step * CLASSES + 3]);
      sum30 = mulAdd(v3, u0, sum30);
      sum31 = mulAdd(v3, u1, sum31);
      sum32 = WIDE ? mulAdd(v3, u2, sum32) : zero;
      sum33 = WIDE ? mulAdd(v3, u3, sum33) : zero;
      FloatVector v4 = along ? load(x4, at) : splat(in.factors[step * CLASSES + 4]);
      sum40 = mulAdd(v4, u0, sum40);
      sum41 = mulAdd(v4, u1, sum41);
      sum42 = WIDE ? mulAdd(v4, u2, sum42) : zero;
      sum43 = WIDE ? mulAdd(v4, u3, sum43) : zero;
    } while (step < end);
    keep(sum00, sum01, sum02, sum03, in.tile, 0);
    keep(sum10, sum11, sum12, sum13, in.tile, SPAN);
    keep(sum20, sum21, sum22, sum23, in.tile, 2 * SPAN);
    keep(sum30, sum31, sum32, sum33, in.tile, 3 * SPAN);
    keep(sum40, sum41, sum42, sum43, in.tile, 4 * SPAN);
  }

  private void multiplyAlong(int row, MemorySegment x, int first, int last) {
    multiply(splat(0), true, group, row, x, first, last);
  }

  private void multiplyAcross(int column) {
    multiply(splat(0), false, group, column, MemorySegment.NULL, 0, 0);
  }

  @Override
  public void margins(int row, MemorySegment x, int first, int last, double[] out) {
    Direct.compileApart();
    multiplyAlong(row, x, first, last);
    if (COUNT > 2) {
      foldTile();
    }
    int stride = RowKernels.padded(group.rows);
    for (int c = 0; c < CLASSES && first + c <= last; c++) {
      for (int r = 0; r < STRIP; r++) {
        int at = c * SPAN + (COUNT == 2 ? 2 * r : r);
        float half =
            COUNT == 2
                ? group.tile[at] + group.tile[at + 1]
                : COUNT == 4 ? group.tile[at] : group.tile[at] + group.tile[at + 4];
        out[(first + c) * stride + row + r] =
            COUNT > 8 ? half + (group.tile[at + 8] + group.tile[at + 12]) : half;
      }
    }
  }

  /** Lane k of a class's first vector gets a part of the sum of row k mod 4. */
  private void foldTile() {
    for (int at = 0, stride = Stride.of(SPAN); at < CLASSES * SPAN; at += stride) {
      FloatVector sum0 = read(group.tile, at);
      FloatVector sum1 = read(group.tile, at + COUNT);
      FloatVector sum2 = read(group.tile, at + 2 * COUNT);
      FloatVector sum3 = read(group.tile, at + 3 * COUNT);
      FloatVector firstPair = fold(sum0, sum1, Lanes.SWAP_1, Lanes.UPPER_1);
      FloatVector secondPair = fold(sum2, sum3, Lanes.SWAP_1, Lanes.UPPER_1);
      fold(firstPair, secondPair, Lanes.SWAP_2, Lanes.UPPER_2).intoArray(group.tile, at);
    }
  }

  @Override
  public void accumulate(
      double[] weights, int first, int last, int from, int length, MemorySegment out, long outAt) {
    Direct.compileApart();
    int stride = RowKernels.padded(group.rows);
    int classes = Math.min(CLASSES, last - first + 1);
    for (int c = 0; c < classes; c++) {
      for (int r = 0; r < group.rows; r++) {
        group.factors[r * CLASSES + c] = (float) weights[(first + c) * stride + r];
      }
    }
    for (int done = 0, strip = Stride.of(STRIP * COUNT); done < length; done += strip) {
      // A last strip ends with the row.
      int column = Math.min(from + done, group.features - strip);
      multiplyAcross(column);
      addTile(
          classes, from + done - column, Math.min(strip, length - done), out, outAt + done, length);
    }
  }

  /** Adds so many sums of each class, from the skipped ones on. */
  private void addTile(
      int classes, int skipped, int taken, MemorySegment out, long outAt, int gap) {
    Direct.requireUnconfined(out);
    for (int c = 0, one = Stride.of(1); c < classes; c += one) {
      long start = (outAt + (long) c * gap) * SIZE;
      int at = c * SPAN + skipped;
      int j = 0;
      for (int stride = Stride.of(COUNT); j <= taken - COUNT; j += stride) {
        read(group.tile, at + j)
            .add(load(out, start + j * SIZE))
            .intoMemorySegment(NATIVE.cast(out), start + j * SIZE, ORDER);
      }
      for (; j < taken; j += one) {
        Element.write(
            out,
            start + j * SIZE,
            SIZE,
            (float) Element.read(out, start + j * SIZE, SIZE) + group.tile[at + j]);
      }
    }
  }
}
