package org.blocktrack.internal.simd;

import java.lang.foreign.MemorySegment;

/**
 * Elementwise loops in one precision. Offsets count elements. An output may be one of the inputs,
 * at the same offset.
 */
public interface VectorKernels {
  /** out = a p + b q. */
  void combine(
      MemorySegment out,
      long outAt,
      double a,
      MemorySegment p,
      long pAt,
      double b,
      MemorySegment q,
      long qAt,
      int length);

  /** out = a p + b q, from the start of each. */
  default void combine(
      MemorySegment out, double a, MemorySegment p, double b, MemorySegment q, int length) {
    combine(out, 0, a, p, 0, b, q, 0, length);
  }

  /** out = a p. */
  default void scale(
      MemorySegment out, long outAt, double a, MemorySegment p, long pAt, int length) {
    combine(out, outAt, a, p, pAt, 0, p, pAt, length);
  }

  /** out = a p + b q + c r, from the same offset in each. */
  void combine(
      MemorySegment out,
      double a,
      MemorySegment p,
      double b,
      MemorySegment q,
      double c,
      MemorySegment r,
      long at,
      int length);

  /**
   * out = base + a (p − self) + b (q − self) + c (r − self), from the same offset in each. Where
   * all agree, base comes back exactly, however the weights round.
   */
  void blend(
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
      int length);

  /** out[j] = p[j] factors[factorsAt + j]. */
  void multiply(
      MemorySegment out, MemorySegment p, MemorySegment factors, long factorsAt, int length);

  /** y += factor (fresh − stale). */
  void track(
      MemorySegment y,
      long yAt,
      double factor,
      MemorySegment fresh,
      long freshAt,
      MemorySegment stale,
      long staleAt,
      int length);

  /**
   * For z and for y alike: saved = self, and out = out + a (near − self) + b (far − self), with the
   * weights of near and far. The old y of out is multiplied by {@code kept}, and out takes its step
   * only if it is self. Mixing differences keeps a consensus fixed however the weights round.
   */
  void mix(
      Operand out, Operand self, Operand saved, Operand near, Operand far, double kept, int length);

  /** x = power (x − steps y) and y = power y, from the same offset in both. */
  void decay(MemorySegment x, MemorySegment y, long at, double power, double steps, int length);

  void clear(MemorySegment out, long at, int length);

  default double norm(MemorySegment p, int length) {
    return Math.sqrt(dot(p, p, length));
  }

  /** p·q, summed in double. */
  double dot(MemorySegment p, MemorySegment q, int length);
}
