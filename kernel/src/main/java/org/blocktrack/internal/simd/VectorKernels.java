package org.blocktrack.internal.simd;

import java.lang.foreign.MemorySegment;

/** The elementwise loops of one precision, and what is made from them. Any thread may call. */
public abstract class VectorKernels implements VectorLoops {
  private final Converter inDouble;

  VectorKernels(int bytes) {
    inDouble = Variants.newConversions(Double.BYTES, bytes);
  }

  /** out = a p + b q, from the start of each. */
  public final void combine(
      MemorySegment out, double a, MemorySegment p, double b, MemorySegment q, int length) {
    combine(out, 0, a, p, 0, b, q, 0, length);
  }

  /** out = a p. */
  public final void scale(
      MemorySegment out, long outAt, double a, MemorySegment p, long pAt, int length) {
    combine(out, outAt, a, p, pAt, 0, p, pAt, length);
  }

  /** p·q, summed in double. */
  public final double dot(MemorySegment p, MemorySegment q, int length) {
    return inDouble.dot(p, q, length);
  }

  public final double norm(MemorySegment p, int length) {
    return Math.sqrt(dot(p, p, length));
  }
}
