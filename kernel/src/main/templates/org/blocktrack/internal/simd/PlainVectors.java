package org.blocktrack.internal.simd;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;
import static org.blocktrack.internal.simd.Platform.mulAdd;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Stride;

/** Elementwise loops without the Vector API. They round as {@link SimdVectors} does. */
@SuppressWarnings("cast")
final class PlainVectors implements VectorLoops {
  private static final float FLUSH = Float.MIN_NORMAL * FLUSH_RATIO;

  private static final long SIZE = Float.BYTES;
  private static final int CHUNK = 256;
  private static final float WHOLE = (float) VectorLoops.roundingShift(SIZE);

  /** Mixing touches so many segments that, on a longer run, their checks cost more than copies. */
  private static final int WORTH_COPYING = 16;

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
    if (to - from >= WORTH_COPYING) {
      mixCopies(first, self, saved, near, far, kept, from, to);
      return;
    }
    for (long i = from, one = Stride.of(1); i < to; i += one) {
      float y0 = get(self.y, self.at + i);
      float x0 = get(self.x, self.at + i);
      float y = first ? y0 : get(saved.y, saved.at + i);
      float z = first ? mulAdd(y, (float) -self.step, x0) : get(saved.x, saved.at + i);
      float y1 = get(near.y, near.at + i);
      float z1 = mulAdd(y1, (float) -near.step, get(near.x, near.at + i));
      float y2 = get(far.y, far.at + i);
      float z2 = mulAdd(y2, (float) -far.step, get(far.x, far.at + i));
      float pull = pull(z, (float) near.xWeight, z1, (float) far.xWeight, z2);
      float push = pull(y, (float) near.yWeight, y1, (float) far.yWeight, y2);
      if (first) {
        set(saved.x, saved.at + i, z);
        set(saved.y, saved.at + i, y);
      }
      set(self.x, self.at + i, pull + (first ? z : x0) - FLUSH);
      set(self.y, self.at + i, mulAdd(y0, kept, push) - FLUSH);
    }
  }

  private static float pull(float old, float a, float p, float b, float q) {
    return mulAdd(q - old, b, mulAdd(p - old, a, FLUSH));
  }

  private static void mixCopies(
      boolean first,
      Operand self,
      Operand saved,
      Operand near,
      Operand far,
      float kept,
      int from,
      int to) {
    for (int at = from, length; at < to; at += length) {
      length = Math.min(CHUNK, to - at);
      // The operands may be one object, and the slot to save in may be one that is being read.
      fetchAndStep(near, at, length);
      fetchAndStep(far, at, length);
      if (first) {
        fetchAndStep(self, at, length);
        store(self.floats, saved, at, length);
      } else {
        fetch(self, at, length);
        fetch(saved, at, length);
      }
      float[][] old = first ? self.floats : saved.floats;
      pullAll(
          self.floats[0],
          1,
          old[0],
          (float) near.xWeight,
          near.floats[0],
          (float) far.xWeight,
          far.floats[0],
          length);
      pullAll(
          self.floats[1],
          kept,
          old[1],
          (float) near.yWeight,
          near.floats[1],
          (float) far.yWeight,
          far.floats[1],
          length);
      store(self.floats, self, at, length);
    }
  }

  private static void fetch(Operand rows, int from, int length) {
    if (rows.floats.length == 0) {
      rows.floats = new float[2][CHUNK];
    }
    MemorySegment.copy(
        rows.x, JAVA_FLOAT_UNALIGNED, (rows.at + from) * SIZE, rows.floats[0], 0, length);
    MemorySegment.copy(
        rows.y, JAVA_FLOAT_UNALIGNED, (rows.at + from) * SIZE, rows.floats[1], 0, length);
  }

  private static void store(float[][] copies, Operand rows, int from, int length) {
    MemorySegment.copy(copies[0], 0, rows.x, JAVA_FLOAT_UNALIGNED, (rows.at + from) * SIZE, length);
    MemorySegment.copy(copies[1], 0, rows.y, JAVA_FLOAT_UNALIGNED, (rows.at + from) * SIZE, length);
  }

  /** Leaves z in the copy of x. */
  private static void fetchAndStep(Operand rows, int from, int length) {
    fetch(rows, from, length);
    float[] x = rows.floats[0];
    float[] y = rows.floats[1];
    float back = (float) -rows.step;
    for (int i = 0; i < length; i++) {
      x[i] = mulAdd(y[i], back, x[i]);
    }
  }

  private static void pullAll(
      float[] own, float kept, float[] old, float a, float[] p, float b, float[] q, int length) {
    for (int i = 0; i < length; i++) {
      own[i] = mulAdd(own[i], kept, pull(old[i], a, p[i], b, q[i])) - FLUSH;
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
