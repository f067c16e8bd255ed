package org.blocktrack.internal.simd;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;
import static org.blocktrack.internal.simd.Platform.FMA;
import static org.blocktrack.internal.simd.Platform.NATIVE;
import static org.blocktrack.internal.simd.Platform.ORDER;

import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.OtherNumberVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Rows;

/**
 * Kernels on dense rows of STORED bytes an entry, as a template for src/build/Specialise.java.
 * OtherNumber stands for the other precision.
 */
@SuppressWarnings({"cast", "UnnecessaryParentheses", "ComplexBooleanConstant"})
final class FloatDenseRows implements DenseKernels {
  private static final boolean SIMD = true;
  private static final long STORED = 4;
  private static final long SIZE = Float.BYTES;
  private static final int WIDEST = 16;
  private static final int SHORT_BLOCK_VECTORS = 8;

  /** Lanes are summed from here in a fixed order, which reduceLanes does not promise. */
  private final float[] partial = new float[TOGETHER * WIDEST + Platform.PADDING];

  private final long[] offsets = new long[MOST_ROWS + Platform.PADDING];
  private final float[] factors = new float[MOST_ROWS + Platform.PADDING];

  private static final class Lanes {
    static final int COUNT = Platform.BITS / 8 / (int) Math.max(SIZE, STORED);

    /** No shape holds fewer than eight bytes, so a byte load may reach past its lanes. */
    static final int REACH = STORED == 1 ? Math.max(8, COUNT) : COUNT;

    static final VectorSpecies<Float> SPECIES = VectorSpecies.of(float.class, shape(COUNT * SIZE));
    static final VectorSpecies<Integer> INTS = VectorSpecies.of(int.class, shape(COUNT * 4L));
    static final VectorSpecies<Byte> BYTES =
        VectorSpecies.of(byte.class, shape(Math.max(8, COUNT)));
    static final VectorSpecies<OtherNumber> OTHERS =
        VectorSpecies.of(otherNumber.class, shape(Math.max(8, COUNT * STORED)));

    private static VectorShape shape(long bytes) {
      return VectorShape.forBitSize((int) bytes * 8);
    }
  }

  private static FloatVector entries(MemorySegment from, long at) {
    return STORED == SIZE
        ? load(from, at)
        : (FloatVector)
            (STORED == 1
                ? ByteVector.fromMemorySegment(Lanes.BYTES, NATIVE.cast(from), at, ORDER)
                    .convertShape(VectorOperators.ZERO_EXTEND_B2I, Lanes.INTS, 0)
                    .castShape(Lanes.SPECIES, 0)
                : OtherNumberVector.fromMemorySegment(Lanes.OTHERS, NATIVE.cast(from), at, ORDER)
                    .castShape(Lanes.SPECIES, 0));
  }

  /**
   * The same values in a vector of known class. C2 may box a loop-carried one to call a method on
   * it.
   */
  private static FloatVector fresh(FloatVector carried) {
    return splat(-0f).add(carried);
  }

  private static FloatVector load(MemorySegment from, long at) {
    return FloatVector.fromMemorySegment(Lanes.SPECIES, NATIVE.cast(from), at, ORDER);
  }

  private static FloatVector splat(float value) {
    return FloatVector.broadcast(Lanes.SPECIES, value);
  }

  private static FloatVector mulAdd(FloatVector left, FloatVector right, FloatVector addend) {
    return FMA ? left.fma(right, addend) : left.mul(right).add(addend);
  }

  private static float entry(MemorySegment from, long at) {
    return (float) Element.read(from, at, STORED);
  }

  private static int vectorEnd(int length) {
    return Math.max(0, length - Lanes.REACH + Lanes.COUNT) & -Lanes.COUNT;
  }

  @Override
  public void margins(Rows data, int[] rows, int count, MemorySegment x, double[] out) {
    for (int r = 0; r < count; r += TOGETHER) {
      dotEight(data.values(), rows, r, x, data.features(), out);
    }
  }

  /** Eight rows share each load of x and keep eight memory streams in flight. */
  private void dotEight(
      MemorySegment values, int[] rows, int r, MemorySegment x, int length, double[] out) {
    long stride = length * STORED;
    long row0 = rows[r] * stride;
    long row1 = rows[r + 1] * stride;
    long row2 = rows[r + 2] * stride;
    long row3 = rows[r + 3] * stride;
    long row4 = rows[r + 4] * stride;
    long row5 = rows[r + 5] * stride;
    long row6 = rows[r + 6] * stride;
    long row7 = rows[r + 7] * stride;
    int i = 0;
    float[] lanes = partial;
    if (SIMD) {
      FloatVector sum0 = splat(0);
      FloatVector sum1 = splat(0);
      FloatVector sum2 = splat(0);
      FloatVector sum3 = splat(0);
      FloatVector sum4 = splat(0);
      FloatVector sum5 = splat(0);
      FloatVector sum6 = splat(0);
      FloatVector sum7 = splat(0);
      for (int end = vectorEnd(length); i < end; i += Lanes.COUNT) {
        FloatVector point = load(x, i * SIZE);
        sum0 = mulAdd(entries(values, row0 + i * STORED), point, sum0);
        sum1 = mulAdd(entries(values, row1 + i * STORED), point, sum1);
        sum2 = mulAdd(entries(values, row2 + i * STORED), point, sum2);
        sum3 = mulAdd(entries(values, row3 + i * STORED), point, sum3);
        sum4 = mulAdd(entries(values, row4 + i * STORED), point, sum4);
        sum5 = mulAdd(entries(values, row5 + i * STORED), point, sum5);
        sum6 = mulAdd(entries(values, row6 + i * STORED), point, sum6);
        sum7 = mulAdd(entries(values, row7 + i * STORED), point, sum7);
      }
      fresh(sum0).intoArray(lanes, 0);
      fresh(sum1).intoArray(lanes, WIDEST);
      fresh(sum2).intoArray(lanes, 2 * WIDEST);
      fresh(sum3).intoArray(lanes, 3 * WIDEST);
      fresh(sum4).intoArray(lanes, 4 * WIDEST);
      fresh(sum5).intoArray(lanes, 5 * WIDEST);
      fresh(sum6).intoArray(lanes, 6 * WIDEST);
      fresh(sum7).intoArray(lanes, 7 * WIDEST);
    }
    float sum0 = 0;
    float sum1 = 0;
    float sum2 = 0;
    float sum3 = 0;
    float sum4 = 0;
    float sum5 = 0;
    float sum6 = 0;
    float sum7 = 0;
    for (int lane = 0; SIMD && lane < Lanes.COUNT; lane++) {
      sum0 += lanes[lane];
      sum1 += lanes[WIDEST + lane];
      sum2 += lanes[2 * WIDEST + lane];
      sum3 += lanes[3 * WIDEST + lane];
      sum4 += lanes[4 * WIDEST + lane];
      sum5 += lanes[5 * WIDEST + lane];
      sum6 += lanes[6 * WIDEST + lane];
      sum7 += lanes[7 * WIDEST + lane];
    }
    for (; i < length; i++) {
      float point = x.get(JAVA_FLOAT_UNALIGNED, i * SIZE);
      sum0 = Platform.mulAdd(entry(values, row0 + i * STORED), point, sum0);
      sum1 = Platform.mulAdd(entry(values, row1 + i * STORED), point, sum1);
      sum2 = Platform.mulAdd(entry(values, row2 + i * STORED), point, sum2);
      sum3 = Platform.mulAdd(entry(values, row3 + i * STORED), point, sum3);
      sum4 = Platform.mulAdd(entry(values, row4 + i * STORED), point, sum4);
      sum5 = Platform.mulAdd(entry(values, row5 + i * STORED), point, sum5);
      sum6 = Platform.mulAdd(entry(values, row6 + i * STORED), point, sum6);
      sum7 = Platform.mulAdd(entry(values, row7 + i * STORED), point, sum7);
    }
    out[r] = sum0;
    out[r + 1] = sum1;
    out[r + 2] = sum2;
    out[r + 3] = sum3;
    out[r + 4] = sum4;
    out[r + 5] = sum5;
    out[r + 6] = sum6;
    out[r + 7] = sum7;
  }

  @Override
  public void accumulate(
      Rows data, int[] rows, int count, double[] weights, int from, int length, MemorySegment out) {
    long stride = data.features() * STORED;
    if (SIMD
        && Lanes.REACH == Lanes.COUNT
        && length >= Lanes.COUNT
        && length <= SHORT_BLOCK_VECTORS * Lanes.COUNT) {
      for (int r = 0; r < count; r++) {
        offsets[r] = rows[r] * stride + from * STORED;
        factors[r] = (float) weights[r];
      }
      // In place of a scalar tail the last vector overlaps its partner; both give the same values.
      for (int vector = (length - 1) / Lanes.COUNT; vector >= 0; vector -= 2) {
        addDown(
            data.values(),
            count,
            Math.max(vector - 1, 0) * Lanes.COUNT,
            Math.min(vector * Lanes.COUNT, length - Lanes.COUNT),
            out);
      }
      return;
    }
    for (int r = 0; r < count; r += 4) {
      addFour(data.values(), stride, from * STORED, rows, weights, r, length, out);
    }
  }

  /** Two vectors of a short block stay in registers over all the rows. */
  private void addDown(MemorySegment values, int count, int lowAt, int highAt, MemorySegment out) {
    if (SIMD) {
      FloatVector low = load(out, lowAt * SIZE);
      FloatVector high = load(out, highAt * SIZE);
      for (int r = 0; r < count; r++) {
        FloatVector factor = splat(factors[r]);
        low = mulAdd(entries(values, offsets[r] + lowAt * STORED), factor, low);
        high = mulAdd(entries(values, offsets[r] + highAt * STORED), factor, high);
      }
      fresh(low).intoMemorySegment(NATIVE.cast(out), lowAt * SIZE, ORDER);
      fresh(high).intoMemorySegment(NATIVE.cast(out), highAt * SIZE, ORDER);
    }
  }

  private static void addFour(
      MemorySegment values,
      long stride,
      long start,
      int[] rows,
      double[] weights,
      int r,
      int length,
      MemorySegment out) {
    long row0 = rows[r] * stride + start;
    long row1 = rows[r + 1] * stride + start;
    long row2 = rows[r + 2] * stride + start;
    long row3 = rows[r + 3] * stride + start;
    float weight0 = (float) weights[r];
    float weight1 = (float) weights[r + 1];
    float weight2 = (float) weights[r + 2];
    float weight3 = (float) weights[r + 3];
    int i = 0;
    if (SIMD) {
      int end = vectorEnd(length);
      FloatVector w0 = splat(weight0);
      FloatVector w1 = splat(weight1);
      FloatVector w2 = splat(weight2);
      FloatVector w3 = splat(weight3);
      for (; i < end; i += Lanes.COUNT) {
        FloatVector sum = load(out, i * SIZE);
        sum = mulAdd(entries(values, row0 + i * STORED), w0, sum);
        sum = mulAdd(entries(values, row1 + i * STORED), w1, sum);
        sum = mulAdd(entries(values, row2 + i * STORED), w2, sum);
        sum = mulAdd(entries(values, row3 + i * STORED), w3, sum);
        sum.intoMemorySegment(NATIVE.cast(out), i * SIZE, ORDER);
      }
    }
    for (; i < length; i++) {
      float sum = out.get(JAVA_FLOAT_UNALIGNED, i * SIZE);
      sum = Platform.mulAdd(entry(values, row0 + i * STORED), weight0, sum);
      sum = Platform.mulAdd(entry(values, row1 + i * STORED), weight1, sum);
      sum = Platform.mulAdd(entry(values, row2 + i * STORED), weight2, sum);
      sum = Platform.mulAdd(entry(values, row3 + i * STORED), weight3, sum);
      out.set(JAVA_FLOAT_UNALIGNED, i * SIZE, sum);
    }
  }

  @Override
  public double dot(MemorySegment p, MemorySegment q, int length) {
    int i = 0;
    float total = 0;
    if (SIMD) {
      FloatVector sum = splat(0);
      for (int end = vectorEnd(length); i < end; i += Lanes.COUNT) {
        sum = mulAdd(entries(p, i * STORED), entries(q, i * STORED), sum);
      }
      FloatVector lanes = fresh(sum);
      // C2 boxes a vector whose lane number is not a constant. Only doubles come here: at most
      // eight.
      total = lanes.lane(0) + lanes.lane(1);
      if (Lanes.COUNT > 2) {
        total += lanes.lane(2) + lanes.lane(3);
      }
      if (Lanes.COUNT > 4) {
        total += (lanes.lane(4) + lanes.lane(5)) + (lanes.lane(6) + lanes.lane(7));
      }
    }
    for (; i < length; i++) {
      total = Platform.mulAdd(entry(p, i * STORED), entry(q, i * STORED), total);
    }
    return total;
  }

  @Override
  public void addConverted(
      MemorySegment out,
      long outAt,
      double factor,
      MemorySegment values,
      long valuesAt,
      int length) {
    long outBase = outAt * SIZE;
    long base = valuesAt * STORED;
    int i = 0;
    if (SIMD) {
      FloatVector scale = splat((float) factor);
      for (int end = vectorEnd(length); i < end; i += Lanes.COUNT) {
        FloatVector u = entries(values, base + i * STORED);
        FloatVector old = load(out, outBase + i * SIZE);
        mulAdd(u, scale, old).intoMemorySegment(NATIVE.cast(out), outBase + i * SIZE, ORDER);
      }
    }
    for (; i < length; i++) {
      float old = out.get(JAVA_FLOAT_UNALIGNED, outBase + i * SIZE);
      float sum = Platform.mulAdd(entry(values, base + i * STORED), (float) factor, old);
      out.set(JAVA_FLOAT_UNALIGNED, outBase + i * SIZE, sum);
    }
  }
}
