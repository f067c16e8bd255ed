package org.blocktrack.internal.simd;

import static org.blocktrack.internal.simd.Platform.mulAdd;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Stride;

/** Elementwise loops without the Vector API. They round as {@link SimdVectors} does. */
@SuppressWarnings("cast")
final class PlainVectors implements VectorLoops {
  private static final float FLUSH = Float.MIN_NORMAL * FLUSH_RATIO;

  private static final long SIZE = Float.BYTES;
  private static final float WHOLE = (float) VectorLoops.roundingShift(SIZE);

  private static float get(MemorySegment from, long index) {
    return (float) Element.read(from, index * SIZE, SIZE);
  }

  private static void set(MemorySegment to, long index, float value) {
    Element.write(to, index * SIZE, SIZE, value);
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
    for (long i = 0, one = Stride.of(1); i < length; i += one) {
      set(out, outAt + i, mulAdd(get(q, qAt + i), (float) b, get(p, pAt + i) * (float) a));
    }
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
      long from,
      int length) {
    for (long i = from, one = Stride.of(1); i < from + length; i += one) {
      float sum = mulAdd(get(q, i), (float) b, get(p, i) * (float) a);
      set(out, i, mulAdd(get(r, i), (float) c, sum));
    }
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
      long from,
      int length) {
    for (long i = from, one = Stride.of(1); i < from + length; i += one) {
      float own = get(self, i);
      float sum = mulAdd(get(p, i) - own, (float) a, FLUSH);
      sum = mulAdd(get(q, i) - own, (float) b, sum);
      sum = mulAdd(get(r, i) - own, (float) c, sum);
      set(out, i, sum + get(base, i) - FLUSH);
    }
  }

  @Override
  public void multiply(
      MemorySegment out, MemorySegment p, MemorySegment factors, long factorsAt, int length) {
    for (long i = 0, one = Stride.of(1); i < length; i += one) {
      set(out, i, get(p, i) * get(factors, factorsAt + i));
    }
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
    for (long i = 0, one = Stride.of(1); i < length; i += one) {
      float change = get(fresh, freshAt + i) - get(stale, staleAt + i);
      set(y, yAt + i, mulAdd(change, (float) factor, get(y, yAt + i)));
    }
  }

  @Override
  public void mix(
      Operand self, Operand saved, Operand near, Operand far, double kept, int from, int to) {
    mixPair(true, self, saved, near, far, (float) kept, from, to);
  }

  @Override
  public void mixMore(Operand self, Operand saved, Operand near, Operand far, int from, int to) {
    mixPair(false, self, saved, near, far, 1, from, to);
  }

  private static void mixPair(
      boolean first,
      Operand self,
      Operand saved,
      Operand near,
      Operand far,
      float kept,
      int from,
      int to) {
    for (long i = from, one = Stride.of(1); i < to; i += one) {
      float y0 = get(self.y, self.at + i);
      float x0 = get(self.x, self.at + i);
      float y = first ? y0 : get(saved.y, saved.at + i);
      float z = first ? mulAdd(y, (float) -self.step, x0) : get(saved.x, saved.at + i);
      float y1 = get(near.y, near.at + i);
      float z1 = mulAdd(y1, (float) -near.step, get(near.x, near.at + i));
      float y2 = get(far.y, far.at + i);
      float z2 = mulAdd(y2, (float) -far.step, get(far.x, far.at + i));
      float pull = mulAdd(z2 - z, (float) far.xWeight, mulAdd(z1 - z, (float) near.xWeight, FLUSH));
      float push = mulAdd(y2 - y, (float) far.yWeight, mulAdd(y1 - y, (float) near.yWeight, FLUSH));
      if (first) {
        set(saved.x, saved.at + i, z);
        set(saved.y, saved.at + i, y);
      }
      set(self.x, self.at + i, pull + (first ? z : x0) - FLUSH);
      set(self.y, self.at + i, mulAdd(y0, kept, push) - FLUSH);
    }
  }

  @Override
  public void decay(
      MemorySegment x, MemorySegment y, long from, double power, double steps, int length) {
    for (long i = from, one = Stride.of(1); i < from + length; i += one) {
      float tracker = get(y, i);
      set(x, i, mulAdd(mulAdd(tracker, (float) -steps, get(x, i)), (float) power, FLUSH) - FLUSH);
      set(y, i, mulAdd(tracker, (float) power, FLUSH) - FLUSH);
    }
  }

  @Override
  public void shrink(
      MemorySegment x,
      double step,
      MemorySegment thresholds,
      double lower,
      double upper,
      long from,
      int length) {
    for (long i = from, one = Stride.of(1); i < from + length; i += one) {
      float threshold = get(thresholds, i) * (float) step;
      float shrunk = get(x, i) - Math.max(Math.min(get(x, i), threshold), -threshold);
      set(x, i, Math.min(Math.max(shrunk, (float) lower), (float) upper));
    }
  }

  @Override
  public void larger(MemorySegment out, MemorySegment p, long otherAt, int length) {
    for (long i = 0, one = Stride.of(1); i < length; i += one) {
      set(out, i, Math.max(Math.abs(get(p, i)), Math.abs(get(p, otherAt + i))));
    }
  }

  @Override
  public void round(MemorySegment x, double factor, int length) {
    for (long i = 0, one = Stride.of(1); i < length; i += one) {
      set(x, i, mulAdd(get(x, i), (float) factor, WHOLE) - WHOLE);
    }
  }

  @Override
  public void clear(MemorySegment out, long from, int length) {
    for (long i = from, one = Stride.of(1); i < from + length; i += one) {
      set(out, i, 0);
    }
  }
}
