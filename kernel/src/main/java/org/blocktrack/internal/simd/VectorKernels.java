package org.blocktrack.internal.simd;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.memory.Element;

/** The elementwise loops of one precision, each in the form that is the faster just now. */
public final class VectorKernels implements VectorLoops {
  private final VectorLoops plain;
  private final VectorLoops simd;
  private final Handover handover;
  private final DenseKernels inDouble;
  private final int lanes;

  VectorKernels(Variant variant) {
    plain = variant.plainVectors();
    simd = Platform.BITS > 0 ? variant.simdVectors() : plain;
    handover = Handover.of(variant);
    inDouble = Kernels.dense(Element.DOUBLE, variant.precision());
    lanes = variant.lanes();
  }

  private VectorLoops form(Loop loop, int length) {
    return length >= lanes && length <= Platform.LONGEST_RUN && handover.vectors(loop, length)
        ? simd
        : plain;
  }

  @Override
  public void combine(
      MemorySegment out,
      long outAt,
      double a,
      MemorySegment p,
      long pAt,
      double b,
      MemorySegment q,
      long qAt,
      int length) {
    form(Loop.COMBINE_TWO, length).combine(out, outAt, a, p, pAt, b, q, qAt, length);
  }

  @Override
  public void combine(
      MemorySegment out,
      double a,
      MemorySegment p,
      double b,
      MemorySegment q,
      double c,
      MemorySegment r,
      long at,
      int length) {
    form(Loop.COMBINE_THREE, length).combine(out, a, p, b, q, c, r, at, length);
  }

  @Override
  public void blend(
      MemorySegment out,
      MemorySegment base,
      MemorySegment self,
      double a,
      MemorySegment p,
      double b,
      MemorySegment q,
      double c,
      MemorySegment r,
      long at,
      int length) {
    if (a == 0 && base.equals(self)) {
      form(Loop.BLEND_TWO, length).blend(out, self, b, q, c, r, at, length);
    } else {
      form(Loop.BLEND, length).blend(out, base, self, a, p, b, q, c, r, at, length);
    }
  }

  @Override
  public void multiply(
      MemorySegment out, MemorySegment p, MemorySegment factors, long factorsAt, int length) {
    form(Loop.MULTIPLY, length).multiply(out, p, factors, factorsAt, length);
  }

  @Override
  public void track(
      MemorySegment y,
      long yAt,
      double factor,
      MemorySegment fresh,
      long freshAt,
      MemorySegment stale,
      long staleAt,
      int length) {
    form(Loop.TRACK, length).track(y, yAt, factor, fresh, freshAt, stale, staleAt, length);
  }

  @Override
  public void mix(
      Operand self, Operand saved, Operand near, Operand far, double kept, int from, int to) {
    int whole = endOfVectors(from, to);
    if (from < whole) {
      form(Loop.MIX, whole - from).mix(self, saved, near, far, kept, from, whole);
    }
    if (whole < to) {
      plain.mix(self, saved, near, far, kept, whole, to);
    }
  }

  @Override
  public void mixMore(Operand self, Operand saved, Operand near, Operand far, int from, int to) {
    int whole = endOfVectors(from, to);
    if (from < whole) {
      form(Loop.MIX_MORE, whole - from).mixMore(self, saved, near, far, from, whole);
    }
    if (whole < to) {
      plain.mixMore(self, saved, near, far, whole, to);
    }
  }

  /**
   * Mixing has four outputs, so an overlapping last vector would cost as much as the few elements
   * left.
   */
  private int endOfVectors(int from, int to) {
    return from + ((to - from) & -lanes);
  }

  @Override
  public void decay(
      MemorySegment x, MemorySegment y, long at, double power, double steps, int length) {
    form(Loop.DECAY, length).decay(x, y, at, power, steps, length);
  }

  @Override
  public void shrink(
      MemorySegment x,
      double step,
      MemorySegment thresholds,
      double lower,
      double upper,
      long at,
      int length) {
    form(Loop.SHRINK, length).shrink(x, step, thresholds, lower, upper, at, length);
  }

  @Override
  public void larger(MemorySegment out, MemorySegment p, long otherAt, int length) {
    form(Loop.LARGER, length).larger(out, p, otherAt, length);
  }

  @Override
  public void round(MemorySegment x, double factor, int length) {
    form(Loop.ROUND, length).round(x, factor, length);
  }

  @Override
  public void clear(MemorySegment out, long at, int length) {
    form(Loop.CLEAR, length).clear(out, at, length);
  }

  /** p·q, summed in double. */
  public double dot(MemorySegment p, MemorySegment q, int length) {
    return inDouble.dot(p, q, length);
  }

  public double norm(MemorySegment p, int length) {
    return Math.sqrt(dot(p, p, length));
  }
}
