package org.blocktrack.internal.simd;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;
import static org.blocktrack.internal.simd.Platform.FMA;
import static org.blocktrack.internal.simd.Platform.ORDER;

import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Rows;

/** Kernels on dense rows of STORED bytes an entry, as a template for src/build/Specialise.java. */
@SuppressWarnings({"cast", "UnnecessaryParentheses", "ComplexBooleanConstant"})
final class FloatDenseRows implements DenseKernels {
  private static final boolean SIMD = true;
  private static final long STORED = 4;
  private static final long SIZE = Float.BYTES;
  private static final int WIDEST = 16;

  /** Lanes are summed from here in a fixed order, which reduceLanes does not promise. */
  private final float[] partial = new float[4 * WIDEST + Platform.PADDING];

  private static final class Lanes {
    static final int COUNT = Platform.BITS / 8 / (int) Math.max(SIZE, STORED);

    /** No shape holds fewer than eight bytes, so a byte load may reach past its lanes. */
    static final int REACH = STORED == 1 ? Math.max(8, COUNT) : COUNT;

    static final VectorSpecies<Float> SPECIES = VectorSpecies.of(float.class, shape(COUNT * SIZE));
    static final VectorSpecies<Integer> INTS = VectorSpecies.of(int.class, shape(COUNT * 4L));
    static final VectorSpecies<Byte> BYTES =
        VectorSpecies.of(byte.class, shape(Math.max(8, COUNT)));
    static final VectorSpecies<?> SOURCE =
        STORED == 1
            ? BYTES
            : SPECIES.withLanes(Element.ofBytes(STORED).carrier()).withShape(shape(COUNT * STORED));

    private static VectorShape shape(long bytes) {
      return VectorShape.forBitSize((int) bytes * 8);
    }
  }

  private static FloatVector entries(MemorySegment from, long at) {
    return STORED == SIZE
        ? load(from, at)
        : (FloatVector)
            (STORED == 1
                ? ByteVector.fromMemorySegment(Lanes.BYTES, from, at, ORDER)
                    .convertShape(VectorOperators.ZERO_EXTEND_B2I, Lanes.INTS, 0)
                    .castShape(Lanes.SPECIES, 0)
                : Lanes.SOURCE.fromMemorySegment(from, at, ORDER).castShape(Lanes.SPECIES, 0));
  }

  private static FloatVector load(MemorySegment from, long at) {
    return FloatVector.fromMemorySegment(Lanes.SPECIES, from, at, ORDER);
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
    long stride = data.features() * STORED;
    for (int r = 0; r < count; r += 4) {
      dotFour(
          data.values(),
          rows[r] * stride,
          rows[r + 1] * stride,
          rows[r + 2] * stride,
          rows[r + 3] * stride,
          x,
          data.features(),
          out,
          r);
    }
  }

  /** Four rows share each load of x and keep four memory streams in flight. */
  private void dotFour(
      MemorySegment values,
      long row0,
      long row1,
      long row2,
      long row3,
      MemorySegment x,
      int length,
      double[] out,
      int outAt) {
    float sum0 = 0;
    float sum1 = 0;
    float sum2 = 0;
    float sum3 = 0;
    int i = 0;
    if (SIMD && length >= Lanes.REACH) {
      FloatVector lanes0 = splat(0);
      FloatVector lanes1 = lanes0;
      FloatVector lanes2 = lanes0;
      FloatVector lanes3 = lanes0;
      for (int end = vectorEnd(length); i < end; i += Lanes.COUNT) {
        FloatVector point = load(x, i * SIZE);
        FloatVector u0 = entries(values, row0 + i * STORED);
        FloatVector u1 = entries(values, row1 + i * STORED);
        FloatVector u2 = entries(values, row2 + i * STORED);
        FloatVector u3 = entries(values, row3 + i * STORED);
        lanes0 = mulAdd(u0, point, lanes0);
        lanes1 = mulAdd(u1, point, lanes1);
        lanes2 = mulAdd(u2, point, lanes2);
        lanes3 = mulAdd(u3, point, lanes3);
      }
      float[] lanes = partial;
      lanes0.intoArray(lanes, 0);
      lanes1.intoArray(lanes, WIDEST);
      lanes2.intoArray(lanes, 2 * WIDEST);
      lanes3.intoArray(lanes, 3 * WIDEST);
      for (int lane = 0; lane < Lanes.COUNT; lane++) {
        sum0 += lanes[lane];
        sum1 += lanes[WIDEST + lane];
        sum2 += lanes[2 * WIDEST + lane];
        sum3 += lanes[3 * WIDEST + lane];
      }
    }
    for (; i < length; i++) {
      float point = x.get(JAVA_FLOAT_UNALIGNED, i * SIZE);
      sum0 = Platform.mulAdd(entry(values, row0 + i * STORED), point, sum0);
      sum1 = Platform.mulAdd(entry(values, row1 + i * STORED), point, sum1);
      sum2 = Platform.mulAdd(entry(values, row2 + i * STORED), point, sum2);
      sum3 = Platform.mulAdd(entry(values, row3 + i * STORED), point, sum3);
    }
    out[outAt] = sum0;
    out[outAt + 1] = sum1;
    out[outAt + 2] = sum2;
    out[outAt + 3] = sum3;
  }

  @Override
  public void accumulate(
      Rows data, int[] rows, int count, double[] weights, int from, int length, MemorySegment out) {
    long stride = data.features() * STORED;
    long start = from * STORED;
    for (int r = 0; r < count; r += 4) {
      addFour(
          data.values(),
          rows[r] * stride + start,
          rows[r + 1] * stride + start,
          rows[r + 2] * stride + start,
          rows[r + 3] * stride + start,
          weights,
          r,
          length,
          out);
    }
  }

  private static void addFour(
      MemorySegment values,
      long row0,
      long row1,
      long row2,
      long row3,
      double[] weights,
      int weightsAt,
      int length,
      MemorySegment out) {
    float weight0 = (float) weights[weightsAt];
    float weight1 = (float) weights[weightsAt + 1];
    float weight2 = (float) weights[weightsAt + 2];
    float weight3 = (float) weights[weightsAt + 3];
    int i = 0;
    if (SIMD) {
      FloatVector w0 = splat(weight0);
      FloatVector w1 = splat(weight1);
      FloatVector w2 = splat(weight2);
      FloatVector w3 = splat(weight3);
      for (int end = vectorEnd(length); i < end; i += Lanes.COUNT) {
        FloatVector sum = load(out, i * SIZE);
        FloatVector u0 = entries(values, row0 + i * STORED);
        FloatVector u1 = entries(values, row1 + i * STORED);
        FloatVector u2 = entries(values, row2 + i * STORED);
        FloatVector u3 = entries(values, row3 + i * STORED);
        sum = mulAdd(u0, w0, sum);
        sum = mulAdd(u1, w1, sum);
        sum = mulAdd(u2, w2, sum);
        sum = mulAdd(u3, w3, sum);
        sum.intoMemorySegment(out, i * SIZE, ORDER);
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
        mulAdd(u, scale, old).intoMemorySegment(out, outBase + i * SIZE, ORDER);
      }
    }
    for (; i < length; i++) {
      float old = out.get(JAVA_FLOAT_UNALIGNED, outBase + i * SIZE);
      float sum = Platform.mulAdd(entry(values, base + i * STORED), (float) factor, old);
      out.set(JAVA_FLOAT_UNALIGNED, outBase + i * SIZE, sum);
    }
  }
}
