package org.blocktrack.internal.simd;

import static org.blocktrack.internal.simd.Lanes.COUNT;
import static org.blocktrack.internal.simd.Lanes.SIZE;
import static org.blocktrack.internal.simd.Lanes.STORED;
import static org.blocktrack.internal.simd.Lanes.intSlice;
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
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.Stride;

/**
 * Sparse rows against a whole model that keeps each feature's classes side by side. An entry then
 * fills vector lanes, and touches a cache line or two in place of one for each class.
 */
@SuppressWarnings({"cast", "ComplexBooleanConstant", "NarrowCalculation"})
final class SparseClasses implements RowKernels {
  /** A vector of zeros, then one of ones. */
  private static final float[] STEP_UP = new float[2 * COUNT];

  static {
    Arrays.fill(STEP_UP, COUNT, 2 * COUNT, 1);
  }

  private final SparseKernels sparse;
  private final int classes;

  /** One row's margins, or its weights. */
  private final float[] ofRow;

  SparseClasses(SparseKernels sparse, int classes) {
    this.sparse = sparse;
    this.classes = classes;
    ofRow = new float[classes + Platform.PADDING];
  }

  @Expanded
  private static long column(MemorySegment from, long place) {
    return from.get(ValueLayout.JAVA_INT_UNALIGNED, (long) place * Integer.BYTES);
  }

  @Expanded
  private static float value(MemorySegment from, long place) {
    return STORED == 0
        ? 1
        : STORED == 1
            ? from.get(ValueLayout.JAVA_BYTE, place) & 0xff
            : STORED == 4
                ? from.get(Platform.FOUR_BYTE_REAL, (long) place * STORED)
                : (float) from.get(ValueLayout.JAVA_DOUBLE_UNALIGNED, (long) place * STORED);
  }

  private static float valuePlainly(MemorySegment values, long entry) {
    return STORED == 0 ? 1 : (float) Element.read(values, entry * STORED, STORED);
  }

  @Override
  public void select(Rows data, int[] rows, int count) {
    sparse.select(data, rows, count);
  }

  @Override
  public void margins(Rows data, int[] rows, int count, MemorySegment x, double[] out) {
    int pitch = RowKernels.padded(count);
    for (int r = 0; r < count; r++) {
      int entries = sparse.entries(r);
      if (entries > 0) {
        gather(data.columns(), data.values(), sparse.start(r), entries, x, ofRow, classes);
      }
      for (int c = 0; c < classes; c++) {
        out[c * pitch + r] = entries > 0 ? ofRow[c] : 0;
      }
    }
  }

  /**
   * The length is the number of classes, taken two vectors at a time. The last ones may overlap.
   */
  private static void gather(
      MemorySegment columns,
      MemorySegment values,
      long start,
      int count,
      MemorySegment x,
      float[] margins,
      int length) {
    MemorySegment indices = intSlice(columns, start, count);
    MemorySegment stored = storedSlice(values, start, count);
    for (int first = 0; first < length; first += 2 * COUNT) {
      int low = Math.min(first, length - COUNT);
      int high = Math.min(first + COUNT, length - COUNT);
      FloatVector lowSum = splat(0);
      FloatVector highSum = lowSum;
      for (int entry = 0; entry < count; entry += 1) {
        MemorySegment ofFeature = slice(x, column(indices, entry) * length, length);
        FloatVector factor = splat(value(stored, entry));
        lowSum = mulAdd(factor, load(ofFeature, low), lowSum);
        highSum = mulAdd(factor, load(ofFeature, high), highSum);
      }
      write(margins, low, lowSum);
      write(margins, high, highSum);
    }
  }

  public static void gatherPlainly(
      MemorySegment columns,
      MemorySegment values,
      long start,
      int count,
      MemorySegment x,
      float[] margins,
      int length) {
    Arrays.fill(margins, 0, length, 0);
    for (int entry = 0, one = Stride.of(1); entry < count; entry += one) {
      long at = (long) Rows.column(columns, start + entry) * length;
      float factor = valuePlainly(values, start + entry);
      for (int c = 0; c < length; c += one) {
        margins[c] =
            Platform.mulAdd(factor, (float) Element.read(x, (at + c) * SIZE, SIZE), margins[c]);
      }
    }
  }

  /** The range must be the whole model. */
  @Override
  public void accumulate(
      Rows data, int[] rows, int count, double[] weights, int from, int length, MemorySegment out) {
    int pitch = RowKernels.padded(count);
    for (int r = 0; r < count; r++) {
      for (int c = 0; c < classes; c++) {
        ofRow[c] = (float) weights[c * pitch + r];
      }
      if (sparse.entries(r) > 0) {
        scatter(
            data.columns(), data.values(), sparse.start(r), sparse.entries(r), ofRow, out, classes);
      }
    }
  }

  /** The weights of the vector at a place, with 0 for the classes before the first. */
  private static FloatVector weightsFrom(float[] all, int place, int firstClass) {
    return times(read(all, place), read(STEP_UP, Math.max(0, COUNT - (firstClass - place))));
  }

  /** Where the two vectors overlap, the lower one has the weights, so it is stored last. */
  private static void scatter(
      MemorySegment columns,
      MemorySegment values,
      long start,
      int count,
      float[] weights,
      MemorySegment out,
      int length) {
    MemorySegment indices = intSlice(columns, start, count);
    MemorySegment stored = storedSlice(values, start, count);
    for (int first = 0; first < length; first += 2 * COUNT) {
      int low = Math.min(first, length - COUNT);
      int high = Math.min(first + COUNT, length - COUNT);
      FloatVector lowWeights = weightsFrom(weights, low, first);
      FloatVector highWeights = weightsFrom(weights, high, first + COUNT);
      for (int entry = 0; entry < count; entry += 1) {
        MemorySegment ofFeature = slice(out, column(indices, entry) * length, length);
        FloatVector factor = splat(value(stored, entry));
        FloatVector lowSum = mulAdd(factor, lowWeights, load(ofFeature, low));
        store(ofFeature, high, mulAdd(factor, highWeights, load(ofFeature, high)));
        store(ofFeature, low, lowSum);
      }
    }
  }

  public static void scatterPlainly(
      MemorySegment columns,
      MemorySegment values,
      long start,
      int count,
      float[] weights,
      MemorySegment out,
      int length) {
    for (int entry = 0, one = Stride.of(1); entry < count; entry += one) {
      long at = (long) Rows.column(columns, start + entry) * length;
      float factor = valuePlainly(values, start + entry);
      for (int c = 0; c < length; c += one) {
        float sum = (float) Element.read(out, (at + c) * SIZE, SIZE);
        Element.write(out, (at + c) * SIZE, SIZE, Platform.mulAdd(factor, weights[c], sum));
      }
    }
  }
}
