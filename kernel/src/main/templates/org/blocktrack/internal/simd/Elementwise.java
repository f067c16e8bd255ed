package org.blocktrack.internal.simd;

import static org.blocktrack.internal.simd.Lanes.COUNT;
import static org.blocktrack.internal.simd.Lanes.SIZE;
import static org.blocktrack.internal.simd.Lanes.abs;
import static org.blocktrack.internal.simd.Lanes.fill;
import static org.blocktrack.internal.simd.Lanes.load;
import static org.blocktrack.internal.simd.Lanes.max;
import static org.blocktrack.internal.simd.Lanes.min;
import static org.blocktrack.internal.simd.Lanes.minus;
import static org.blocktrack.internal.simd.Lanes.mulAdd;
import static org.blocktrack.internal.simd.Lanes.plus;
import static org.blocktrack.internal.simd.Lanes.slice;
import static org.blocktrack.internal.simd.Lanes.splat;
import static org.blocktrack.internal.simd.Lanes.store;
import static org.blocktrack.internal.simd.Lanes.times;

import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.FloatVector;

/**
 * The elementwise loops. Offsets count elements. An output may be one of the inputs, at the same
 * offset. A new loop needs nothing but its method here.
 */
final class Elementwise extends VectorKernels {
  /** Adding and removing this rounds a decaying value to zero before it turns subnormal. */
  private static final float FLUSH = Float.MIN_NORMAL * 0x1p46f;

  /** Adding and removing this rounds a far smaller number to a whole one. */
  private static final double WHOLE = SIZE == 4 ? 0x1.8p23 : 0x1.8p52;

  Elementwise() {
    super(SIZE);
  }

  /** out = a p + b q. */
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
    MemorySegment outs = slice(out, outAt, length);
    MemorySegment ps = slice(p, pAt, length);
    MemorySegment qs = slice(q, qAt, length);
    fill(outs, length, j -> mulAdd(splat(b), load(qs, j), times(splat(a), load(ps, j))));
  }

  /** out += a p + b q + c r + d s, where those four lie in one segment. */
  @Override
  public void addFour(
      MemorySegment out,
      long outAt,
      MemorySegment from,
      double a,
      long pAt,
      double b,
      long qAt,
      double c,
      long rAt,
      double d,
      long sAt,
      int length) {
    MemorySegment outs = slice(out, outAt, length);
    MemorySegment ps = slice(from, pAt, length);
    MemorySegment qs = slice(from, qAt, length);
    MemorySegment rs = slice(from, rAt, length);
    MemorySegment ss = slice(from, sAt, length);
    fill(
        outs,
        length,
        j ->
            mulAdd(
                splat(d),
                load(ss, j),
                mulAdd(
                    splat(c),
                    load(rs, j),
                    mulAdd(splat(b), load(qs, j), mulAdd(splat(a), load(ps, j), load(outs, j))))));
  }

  /** out = a p + b q + c r, from the same offset in each. */
  @Override
  public void combineThree(
      MemorySegment out,
      double a,
      MemorySegment p,
      double b,
      MemorySegment q,
      double c,
      MemorySegment r,
      long from,
      int length) {
    MemorySegment outs = slice(out, from, length);
    MemorySegment ps = slice(p, from, length);
    MemorySegment qs = slice(q, from, length);
    MemorySegment rs = slice(r, from, length);
    fill(
        outs,
        length,
        j ->
            mulAdd(
                splat(c),
                load(rs, j),
                mulAdd(splat(b), load(qs, j), times(splat(a), load(ps, j)))));
  }

  /** sum + weight (other − self). Mixing differences keeps a consensus, however weights round. */
  private static FloatVector pulled(
      FloatVector sum, double weight, FloatVector other, FloatVector self) {
    return mulAdd(splat(weight), minus(other, self), sum);
  }

  /** out = self + b (q − self) + c (r − self), from the same offset in each. */
  @Override
  @Counted
  public void blendTwo(
      MemorySegment out,
      MemorySegment self,
      double b,
      MemorySegment q,
      double c,
      MemorySegment r,
      long from,
      int length) {
    MemorySegment outs = slice(out, from, length);
    MemorySegment selves = slice(self, from, length);
    MemorySegment qs = slice(q, from, length);
    MemorySegment rs = slice(r, from, length);
    for (int j = 0; j < length; j += COUNT) {
      FloatVector own = load(selves, j);
      FloatVector sum = pulled(splat(FLUSH), b, load(qs, j), own);
      sum = pulled(sum, c, load(rs, j), own);
      store(outs, j, minus(plus(sum, own), splat(FLUSH)));
    }
  }

  /** out = base + a (p − self) + b (q − self) + c (r − self), from the same offset in each. */
  @Override
  @Counted
  public void blendThree(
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
    MemorySegment outs = slice(out, from, length);
    MemorySegment bases = slice(base, from, length);
    MemorySegment selves = slice(self, from, length);
    MemorySegment ps = slice(p, from, length);
    MemorySegment qs = slice(q, from, length);
    MemorySegment rs = slice(r, from, length);
    for (int j = 0; j < length; j += COUNT) {
      FloatVector own = load(selves, j);
      FloatVector sum = pulled(splat(FLUSH), a, load(ps, j), own);
      sum = pulled(sum, b, load(qs, j), own);
      sum = pulled(sum, c, load(rs, j), own);
      store(outs, j, minus(plus(sum, load(bases, j)), splat(FLUSH)));
    }
  }

  /** out[j] = p[j] factors[factorsAt + j]. */
  @Override
  public void multiply(
      MemorySegment out, MemorySegment p, MemorySegment factors, long factorsAt, int length) {
    MemorySegment outs = slice(out, 0, length);
    MemorySegment ps = slice(p, 0, length);
    MemorySegment qs = slice(factors, factorsAt, length);
    fill(outs, length, j -> times(load(ps, j), load(qs, j)));
  }

  /** y += factor (fresh − stale). */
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
    MemorySegment ys = slice(y, yAt, length);
    MemorySegment ps = slice(fresh, freshAt, length);
    MemorySegment qs = slice(stale, staleAt, length);
    fill(ys, length, j -> pulled(load(ys, j), factor, load(ps, j), load(qs, j)));
  }

  /**
   * Mixes an agent with its first two neighbours. For z and for y alike: saved = self, and self +=
   * a (near − self) + b (far − self), with the weights of near and far. The old y is multiplied by
   * {@code kept}.
   */
  @Override
  @Counted
  public void mix(Operand self, Operand saved, Operand near, Operand far, double kept, int length) {
    MemorySegment selfX = slice(self.x, self.at, length);
    MemorySegment selfY = slice(self.y, self.at, length);
    MemorySegment savedZ = slice(saved.x, saved.at, length);
    MemorySegment savedY = slice(saved.y, saved.at, length);
    MemorySegment nearX = slice(near.x, near.at, length);
    MemorySegment nearY = slice(near.y, near.at, length);
    MemorySegment farX = slice(far.x, far.at, length);
    MemorySegment farY = slice(far.y, far.at, length);
    FloatVector flush = splat(FLUSH);
    for (int j = 0; j < length; j += COUNT) {
      FloatVector y = load(selfY, j);
      FloatVector z = mulAdd(splat(-self.step), y, load(selfX, j));
      FloatVector y1 = load(nearY, j);
      FloatVector z1 = mulAdd(splat(-near.step), y1, load(nearX, j));
      FloatVector y2 = load(farY, j);
      FloatVector z2 = mulAdd(splat(-far.step), y2, load(farX, j));
      store(savedZ, j, z);
      store(savedY, j, y);
      FloatVector pull = pulled(pulled(flush, near.xWeight, z1, z), far.xWeight, z2, z);
      FloatVector push = pulled(pulled(flush, near.yWeight, y1, y), far.yWeight, y2, y);
      store(selfX, j, minus(plus(pull, z), flush));
      store(selfY, j, minus(mulAdd(splat(kept), y, push), flush));
    }
  }

  /** The same for two more neighbours: self += a (near − saved) + b (far − saved). */
  @Override
  @Counted
  public void mixMore(Operand self, Operand saved, Operand near, Operand far, int length) {
    MemorySegment selfX = slice(self.x, self.at, length);
    MemorySegment selfY = slice(self.y, self.at, length);
    MemorySegment savedZ = slice(saved.x, saved.at, length);
    MemorySegment savedY = slice(saved.y, saved.at, length);
    MemorySegment nearX = slice(near.x, near.at, length);
    MemorySegment nearY = slice(near.y, near.at, length);
    MemorySegment farX = slice(far.x, far.at, length);
    MemorySegment farY = slice(far.y, far.at, length);
    FloatVector flush = splat(FLUSH);
    for (int j = 0; j < length; j += COUNT) {
      FloatVector y = load(savedY, j);
      FloatVector z = load(savedZ, j);
      FloatVector y1 = load(nearY, j);
      FloatVector z1 = mulAdd(splat(-near.step), y1, load(nearX, j));
      FloatVector y2 = load(farY, j);
      FloatVector z2 = mulAdd(splat(-far.step), y2, load(farX, j));
      FloatVector pull = pulled(pulled(flush, near.xWeight, z1, z), far.xWeight, z2, z);
      FloatVector push = pulled(pulled(flush, near.yWeight, y1, y), far.yWeight, y2, y);
      store(selfX, j, minus(plus(pull, load(selfX, j)), flush));
      store(selfY, j, minus(plus(push, load(selfY, j)), flush));
    }
  }

  private static FloatVector decayed(FloatVector values, double power) {
    return minus(mulAdd(splat(power), values, splat(FLUSH)), splat(FLUSH));
  }

  /** x = power (x − steps y) and y = power y, from the same offset in both. */
  @Override
  public void decay(
      MemorySegment x, MemorySegment y, long from, double power, double steps, int length) {
    MemorySegment xs = slice(x, from, length);
    MemorySegment ys = slice(y, from, length);
    for (int j = 0; j < length; j += COUNT) {
      FloatVector tracker = load(ys, j);
      FloatVector moved = mulAdd(splat(-steps), tracker, load(xs, j));
      store(xs, j, decayed(moved, power));
      store(ys, j, decayed(tracker, power));
    }
  }

  /** Moves each x toward 0 by up to step × its threshold, and then into [lower, upper]. */
  @Override
  public void shrink(
      MemorySegment x,
      double step,
      MemorySegment thresholds,
      double lower,
      double upper,
      long from,
      int length) {
    MemorySegment xs = slice(x, from, length);
    MemorySegment ts = slice(thresholds, from, length);
    for (int j = 0; j < length; j += COUNT) {
      FloatVector value = load(xs, j);
      FloatVector threshold = load(ts, j);
      FloatVector move =
          max(min(value, times(splat(step), threshold)), times(splat(-step), threshold));
      store(xs, j, min(max(minus(value, move), splat(lower)), splat(upper)));
    }
  }

  /** Moves each x between its own two ends. */
  @Override
  public void confine(
      MemorySegment x, MemorySegment lower, MemorySegment upper, long from, int length) {
    MemorySegment xs = slice(x, from, length);
    MemorySegment lows = slice(lower, from, length);
    MemorySegment highs = slice(upper, from, length);
    fill(xs, length, j -> min(max(load(xs, j), load(lows, j)), load(highs, j)));
  }

  /** out[j] = the larger of |p[j]| and |p[otherAt + j]|. */
  @Override
  public void larger(MemorySegment out, MemorySegment p, long otherAt, int length) {
    MemorySegment outs = slice(out, 0, length);
    MemorySegment ps = slice(p, 0, length);
    MemorySegment qs = slice(p, otherAt, length);
    fill(outs, length, j -> max(abs(load(ps, j)), abs(load(qs, j))));
  }

  /** x = the whole number nearest to factor × x, which must be under 2²² in size. */
  @Override
  public void round(MemorySegment x, double factor, int length) {
    MemorySegment xs = slice(x, 0, length);
    fill(xs, length, j -> minus(mulAdd(splat(factor), load(xs, j), splat(WHOLE)), splat(WHOLE)));
  }

  @Override
  public void clear(MemorySegment out, long from, int length) {
    MemorySegment outs = slice(out, from, length);
    fill(outs, length, j -> splat(0));
  }
}
