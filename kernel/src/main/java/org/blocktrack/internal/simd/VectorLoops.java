package org.blocktrack.internal.simd;

import java.lang.foreign.MemorySegment;

/**
 * Elementwise loops in one precision. Offsets count elements. An output may be one of the inputs,
 * at the same offset.
 */
public interface VectorLoops {
  /**
   * Adding and removing this many least normal numbers rounds a decaying value to zero before it
   * turns subnormal.
   */
  float FLUSH_RATIO = 0x1p46f;

  /** Adding and removing this rounds a far smaller number of so many bytes to a whole one. */
  static double roundingShift(long bytes) {
    return bytes == Float.BYTES ? 0x1.8p23 : 0x1.8p52;
  }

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

  /** The same with self as the base, and no p. */
  default void blend(
      MemorySegment out,
      MemorySegment self,
      double b,
      MemorySegment q,
      double c,
      MemorySegment r,
      long at,
      int length) {
    blend(out, self, self, 0, self, b, q, c, r, at, length);
  }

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
   * Mixes an agent with its first two neighbours, on the elements [from, to) of each operand. For z
   * and for y alike: saved = self, and self += a (near − self) + b (far − self), with the weights
   * of near and far. The old y is multiplied by {@code kept}. Mixing differences keeps a consensus
   * fixed however the weights round. The vector form takes whole vectors only.
   */
  void mix(Operand self, Operand saved, Operand near, Operand far, double kept, int from, int to);

  /** The same for two more neighbours: self += a (near − saved) + b (far − saved). */
  void mixMore(Operand self, Operand saved, Operand near, Operand far, int from, int to);

  /** x = power (x − steps y) and y = power y, from the same offset in both. */
  void decay(MemorySegment x, MemorySegment y, long at, double power, double steps, int length);

  /** Moves each x toward 0 by up to step × its threshold, and then into [lower, upper]. */
  void shrink(
      MemorySegment x,
      double step,
      MemorySegment thresholds,
      double lower,
      double upper,
      long at,
      int length);

  /** out[j] = the larger of |p[j]| and |p[otherAt + j]|. */
  void larger(MemorySegment out, MemorySegment p, long otherAt, int length);

  /** x = the whole number nearest to factor × x, which must be under 2²² in size. */
  void round(MemorySegment x, double factor, int length);

  void clear(MemorySegment out, long at, int length);
}
