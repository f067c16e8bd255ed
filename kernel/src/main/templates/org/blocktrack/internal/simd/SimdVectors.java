package org.blocktrack.internal.simd;

import static org.blocktrack.internal.memory.NativeMemory.NATIVE;
import static org.blocktrack.internal.simd.Platform.FMA;
import static org.blocktrack.internal.simd.Platform.ORDER;

import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import org.blocktrack.internal.memory.Stride;

/**
 * Elementwise loops over at least one vector. The last vector of a run may overlap the one before
 * it. It is computed first and stored last, so that an output can be an input.
 */
@SuppressWarnings({"cast", "NarrowCalculation"})
final class SimdVectors implements VectorLoops {
  /** False in the variant for any kind of segment. See {@link Direct}. */
  private static final boolean DIRECT = true;

  private static final int SIZE = Float.BYTES;
  private static final int WIDTH = Platform.BITS / Byte.SIZE;
  private static final float FLUSH = Float.MIN_NORMAL * FLUSH_RATIO;

  private static final class Lanes {
    static final VectorSpecies<Float> SPECIES = Species.of(float.class, WIDTH);
  }

  private static void check(MemorySegment operand) {
    if (DIRECT) {
      Direct.requireUnconfined(operand);
    }
  }

  private static void check(MemorySegment first, MemorySegment second, MemorySegment third) {
    check(first);
    check(second);
    check(third);
  }

  private static MemorySegment view(MemorySegment operand, long first, int bytes) {
    MemorySegment view = DIRECT ? Direct.slice(operand, first * SIZE, bytes) : operand;
    check(view);
    return view;
  }

  private static FloatVector load(MemorySegment from, long at) {
    return FloatVector.fromMemorySegment(Lanes.SPECIES, NATIVE.cast(from), at, ORDER);
  }

  private static void store(FloatVector values, MemorySegment to, long at) {
    values.intoMemorySegment(NATIVE.cast(to), at, ORDER);
  }

  private static FloatVector splat(double value) {
    return FloatVector.broadcast(Lanes.SPECIES, (float) value);
  }

  private static FloatVector mulAdd(FloatVector left, FloatVector right, FloatVector addend) {
    return FMA ? left.fma(right, addend) : left.mul(right).add(addend);
  }

  private static FloatVector sum(
      double a, MemorySegment p, long pAt, double b, MemorySegment q, long qAt) {
    return mulAdd(load(q, qAt), splat(b), load(p, pAt).mul(splat(a)));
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
    check(out, p, q);
    int end = length * SIZE - WIDTH;
    FloatVector last = sum(a, p, pAt * SIZE + end, b, q, qAt * SIZE + end);
    for (int at = 0, stride = Stride.of(WIDTH); at < end; at += stride) {
      store(sum(a, p, pAt * SIZE + at, b, q, qAt * SIZE + at), out, outAt * SIZE + at);
    }
    store(last, out, outAt * SIZE + end);
  }

  private static FloatVector sumOfThree(
      double a, MemorySegment p, double b, MemorySegment q, double c, MemorySegment r, long at) {
    return mulAdd(load(r, at), splat(c), sum(a, p, at, b, q, at));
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
    check(out, p, q);
    check(r);
    int end = length * SIZE - WIDTH;
    FloatVector last = sumOfThree(a, p, b, q, c, r, from * SIZE + end);
    for (int at = 0, stride = Stride.of(WIDTH); at < end; at += stride) {
      store(sumOfThree(a, p, b, q, c, r, from * SIZE + at), out, from * SIZE + at);
    }
    store(last, out, from * SIZE + end);
  }

  private static FloatVector blended(
      MemorySegment base,
      FloatVector own,
      double a,
      MemorySegment p,
      double b,
      MemorySegment q,
      double c,
      MemorySegment r,
      long at,
      FloatVector flush) {
    return mulAdd(
            load(r, at).sub(own),
            splat(c),
            mulAdd(load(q, at).sub(own), splat(b), mulAdd(load(p, at).sub(own), splat(a), flush)))
        .add(load(base, at))
        .sub(flush);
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
    check(out, base, self);
    check(p, q, r);
    int end = length * SIZE - WIDTH;
    FloatVector own = load(self, from * SIZE + end);
    FloatVector flush = splat(FLUSH);
    FloatVector last = blended(base, own, a, p, b, q, c, r, from * SIZE + end, flush);
    for (int at = 0, stride = Stride.of(WIDTH); at < end; at += stride) {
      FloatVector here = load(self, from * SIZE + at);
      store(blended(base, here, a, p, b, q, c, r, from * SIZE + at, flush), out, from * SIZE + at);
    }
    store(last, out, from * SIZE + end);
  }

  @Override
  public void multiply(
      MemorySegment out, MemorySegment p, MemorySegment factors, long factorsAt, int length) {
    check(out, p, factors);
    int end = length * SIZE - WIDTH;
    FloatVector last = load(p, end).mul(load(factors, factorsAt * SIZE + end));
    for (int at = 0, stride = Stride.of(WIDTH); at < end; at += stride) {
      store(load(p, at).mul(load(factors, factorsAt * SIZE + at)), out, at);
    }
    store(last, out, end);
  }

  private static FloatVector tracked(
      MemorySegment y,
      long yAt,
      double factor,
      MemorySegment fresh,
      long freshAt,
      MemorySegment stale,
      long staleAt,
      int at) {
    return mulAdd(
        load(fresh, freshAt * SIZE + at).sub(load(stale, staleAt * SIZE + at)),
        splat(factor),
        load(y, yAt * SIZE + at));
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
    check(y, fresh, stale);
    int end = length * SIZE - WIDTH;
    FloatVector last = tracked(y, yAt, factor, fresh, freshAt, stale, staleAt, end);
    for (int at = 0, stride = Stride.of(WIDTH); at < end; at += stride) {
      store(tracked(y, yAt, factor, fresh, freshAt, stale, staleAt, at), y, yAt * SIZE + at);
    }
    store(last, y, yAt * SIZE + end);
  }

  /**
   * The first pair of neighbours starts from the agent's own row, and later ones from its saved
   * row.
   */
  private static void mixPair(
      FloatVector flushing,
      boolean isFirst,
      Operand self,
      Operand saved,
      Operand near,
      Operand far,
      double kept,
      int from,
      int to) {
    FloatVector flush = flushing;
    int end = (to - from) * SIZE;
    MemorySegment selfX = view(self.x, self.at + from, end);
    MemorySegment selfY = view(self.y, self.at + from, end);
    MemorySegment savedX = view(saved.x, saved.at + from, end);
    MemorySegment savedY = view(saved.y, saved.at + from, end);
    MemorySegment nearX = view(near.x, near.at + from, end);
    MemorySegment nearY = view(near.y, near.at + from, end);
    MemorySegment farX = view(far.x, far.at + from, end);
    MemorySegment farY = view(far.y, far.at + from, end);
    long selfAt = DIRECT ? 0 : (self.at + from) * SIZE;
    long savedAt = DIRECT ? 0 : (saved.at + from) * SIZE;
    long nearAt = DIRECT ? 0 : (near.at + from) * SIZE;
    long farAt = DIRECT ? 0 : (far.at + from) * SIZE;
    int jump = Stride.inStreams(WIDTH, end);
    for (int start = 0, at = 0; start < jump; at = at < end - jump ? at + jump : (start += WIDTH)) {
      FloatVector y0 = load(selfY, selfAt + at);
      FloatVector x0 = load(selfX, selfAt + at);
      FloatVector y = isFirst ? y0 : load(savedY, savedAt + at);
      FloatVector z = isFirst ? mulAdd(y, splat(-self.step), x0) : load(savedX, savedAt + at);
      FloatVector y1 = load(nearY, nearAt + at);
      FloatVector z1 = mulAdd(y1, splat(-near.step), load(nearX, nearAt + at));
      FloatVector y2 = load(farY, farAt + at);
      FloatVector z2 = mulAdd(y2, splat(-far.step), load(farX, farAt + at));
      FloatVector pull =
          mulAdd(z2.sub(z), splat(far.xWeight), mulAdd(z1.sub(z), splat(near.xWeight), flush));
      FloatVector push =
          mulAdd(y2.sub(y), splat(far.yWeight), mulAdd(y1.sub(y), splat(near.yWeight), flush));
      FloatVector mixedX = pull.add(isFirst ? z : x0).sub(flush);
      FloatVector mixedY = mulAdd(y0, splat(kept), push).sub(flush);
      if (isFirst) {
        store(z, savedX, savedAt + at);
        store(y, savedY, savedAt + at);
      }
      store(mixedX, selfX, selfAt + at);
      store(mixedY, selfY, selfAt + at);
    }
  }

  @Override
  public void mix(
      Operand self, Operand saved, Operand near, Operand far, double kept, int from, int to) {
    mixPair(splat(FLUSH), true, self, saved, near, far, kept, from, to);
  }

  @Override
  public void mixMore(Operand self, Operand saved, Operand near, Operand far, int from, int to) {
    mixPair(splat(FLUSH), false, self, saved, near, far, 1, from, to);
  }

  private static FloatVector decayed(FloatVector values, double power) {
    return mulAdd(values, splat(power), splat(FLUSH)).sub(splat(FLUSH));
  }

  @Override
  public void decay(
      MemorySegment x, MemorySegment y, long from, double power, double steps, int length) {
    check(x);
    check(y);
    int end = length * SIZE - WIDTH;
    FloatVector lastY = load(y, from * SIZE + end);
    FloatVector lastX = mulAdd(lastY, splat(-steps), load(x, from * SIZE + end));
    for (int at = 0, stride = Stride.of(WIDTH); at < end; at += stride) {
      FloatVector tracker = load(y, from * SIZE + at);
      FloatVector moved = mulAdd(tracker, splat(-steps), load(x, from * SIZE + at));
      store(decayed(moved, power), x, from * SIZE + at);
      store(decayed(tracker, power), y, from * SIZE + at);
    }
    store(decayed(lastX, power), x, from * SIZE + end);
    store(decayed(lastY, power), y, from * SIZE + end);
  }

  @Override
  public void clear(MemorySegment out, long from, int length) {
    check(out);
    int end = length * SIZE - WIDTH;
    for (int at = 0, stride = Stride.of(WIDTH); at < end + WIDTH; at += stride) {
      store(splat(0), out, from * SIZE + Math.min(at, end));
    }
  }
}
