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

  private static final float WHOLE = (float) VectorLoops.roundingShift(SIZE);

  private static final class Lanes {
    static final VectorSpecies<Float> SPECIES = Species.of(float.class, WIDTH);

    /** A cast to this spares C2 the JDK's own profile, which vectors of other widths spoil. */
    static final Class<? extends FloatVector> EXACT =
        SPECIES.vectorType().asSubclass(FloatVector.class);
  }

  /** The elements of an operand from the first on, to which {@link #base} gives the offset. */
  private static MemorySegment view(MemorySegment operand, long first, int length) {
    return DIRECT
        ? Direct.requireUnconfined(Direct.slice(operand, (long) first * SIZE, length * SIZE))
        : operand;
  }

  private static long base(long first) {
    return DIRECT ? 0 : first * SIZE;
  }

  private static FloatVector load(MemorySegment from, long at) {
    return FloatVector.fromMemorySegment(Lanes.SPECIES, NATIVE.cast(from), at, ORDER);
  }

  private static void store(FloatVector values, MemorySegment to, long at) {
    Lanes.EXACT.cast(values).intoMemorySegment(NATIVE.cast(to), at, ORDER);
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
    Direct.surviveFaults();
    MemorySegment outs = view(out, outAt, length);
    MemorySegment ps = view(p, pAt, length);
    MemorySegment qs = view(q, qAt, length);
    int end = length * SIZE - WIDTH;
    FloatVector last = sum(a, ps, base(pAt) + end, b, qs, base(qAt) + end);
    for (int at = 0, stride = Stride.of(WIDTH); at < end; at += stride) {
      store(sum(a, ps, base(pAt) + at, b, qs, base(qAt) + at), outs, base(outAt) + at);
    }
    store(last, outs, base(outAt) + end);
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
    Direct.surviveFaults();
    MemorySegment outs = view(out, from, length);
    MemorySegment ps = view(p, from, length);
    MemorySegment qs = view(q, from, length);
    MemorySegment rs = view(r, from, length);
    int end = length * SIZE - WIDTH;
    FloatVector last = sumOfThree(a, ps, b, qs, c, rs, base(from) + end);
    for (int at = 0, stride = Stride.of(WIDTH); at < end; at += stride) {
      store(sumOfThree(a, ps, b, qs, c, rs, base(from) + at), outs, base(from) + at);
    }
    store(last, outs, base(from) + end);
  }

  /** A second copy of its body, for the last vector, would take it past C2's budget. */
  private static void blendRun(
      FloatVector flushing,
      boolean isFull,
      MemorySegment out,
      MemorySegment start,
      MemorySegment self,
      double a,
      MemorySegment p,
      double b,
      MemorySegment q,
      double c,
      MemorySegment r,
      long from,
      int length) {
    FloatVector flush = flushing;
    MemorySegment outs = view(out, from, length);
    MemorySegment selves = view(self, from, length);
    MemorySegment starts = isFull ? view(start, from, length) : selves;
    MemorySegment ps = isFull ? view(p, from, length) : selves;
    MemorySegment qs = view(q, from, length);
    MemorySegment rs = view(r, from, length);
    int end = length * SIZE - WIDTH;
    // Each vector is stored one turn late, so that the last can overlap the one before.
    long pendingAt = base(from);
    FloatVector pending = load(outs, pendingAt);
    for (int next = 0, stride = Stride.of(WIDTH); next < end + WIDTH; next += stride) {
      long at = base(from) + Math.min(next, end);
      FloatVector own = load(selves, at);
      FloatVector sum = isFull ? mulAdd(load(ps, at).sub(own), splat(a), flush) : flush;
      sum = mulAdd(load(qs, at).sub(own), splat(b), sum);
      sum = mulAdd(load(rs, at).sub(own), splat(c), sum);
      sum = sum.add(isFull ? load(starts, at) : own).sub(flush);
      store(pending, outs, pendingAt);
      pending = sum;
      pendingAt = at;
    }
    store(pending, outs, pendingAt);
  }

  @Override
  public void blend(
      MemorySegment out,
      MemorySegment start,
      MemorySegment self,
      double a,
      MemorySegment p,
      double b,
      MemorySegment q,
      double c,
      MemorySegment r,
      long from,
      int length) {
    Direct.surviveFaults();
    blendRun(splat(FLUSH), true, out, start, self, a, p, b, q, c, r, from, length);
  }

  @Override
  public void blend(
      MemorySegment out,
      MemorySegment self,
      double b,
      MemorySegment q,
      double c,
      MemorySegment r,
      long from,
      int length) {
    Direct.surviveFaults();
    blendRun(splat(FLUSH), false, out, self, self, 0, self, b, q, c, r, from, length);
  }

  @Override
  public void multiply(
      MemorySegment out, MemorySegment p, MemorySegment factors, long factorsAt, int length) {
    Direct.compileApart();
    MemorySegment outs = view(out, 0, length);
    MemorySegment ps = view(p, 0, length);
    MemorySegment qs = view(factors, factorsAt, length);
    int end = length * SIZE - WIDTH;
    FloatVector last = load(ps, end).mul(load(qs, base(factorsAt) + end));
    for (int at = 0, stride = Stride.of(WIDTH); at < end; at += stride) {
      store(load(ps, at).mul(load(qs, base(factorsAt) + at)), outs, at);
    }
    store(last, outs, end);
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
        load(fresh, base(freshAt) + at).sub(load(stale, base(staleAt) + at)),
        splat(factor),
        load(y, base(yAt) + at));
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
    Direct.surviveFaults();
    MemorySegment ys = view(y, yAt, length);
    MemorySegment ps = view(fresh, freshAt, length);
    MemorySegment qs = view(stale, staleAt, length);
    int end = length * SIZE - WIDTH;
    FloatVector last = tracked(ys, yAt, factor, ps, freshAt, qs, staleAt, end);
    for (int at = 0, stride = Stride.of(WIDTH); at < end; at += stride) {
      store(tracked(ys, yAt, factor, ps, freshAt, qs, staleAt, at), ys, base(yAt) + at);
    }
    store(last, ys, base(yAt) + end);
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
    // An argument is repeated wherever it is used.
    FloatVector flush = flushing;
    int end = (to - from) * SIZE;
    MemorySegment selfX = view(self.x, self.at + from, to - from);
    MemorySegment selfY = view(self.y, self.at + from, to - from);
    // Not sliced, which keeps the method within C2's budget. The slots are always the solver's own.
    MemorySegment savedX = saved.x;
    MemorySegment savedY = saved.y;
    Direct.requireUnconfined(savedX);
    Direct.requireUnconfined(savedY);
    MemorySegment nearX = view(near.x, near.at + from, to - from);
    MemorySegment nearY = view(near.y, near.at + from, to - from);
    MemorySegment farX = view(far.x, far.at + from, to - from);
    MemorySegment farY = view(far.y, far.at + from, to - from);
    long selfAt = base(self.at + from);
    long savedAt = (saved.at + from) * SIZE;
    long nearAt = base(near.at + from);
    long farAt = base(far.at + from);
    int jump = Stride.inStreams(WIDTH, end);
    FloatVector y = flush;
    FloatVector z = flush;
    FloatVector mixedX = flush;
    FloatVector mixedY = flush;
    for (int start = 0, at = 0, pending = -1;
        ;
        at = at < end - jump ? at + jump : (start += WIDTH)) {
      // A turn starts with the stores of the one before, so that C2's budget cannot end in them.
      if (pending >= 0) {
        if (isFirst) {
          store(z, savedX, savedAt + pending);
          store(y, savedY, savedAt + pending);
        }
        store(mixedX, selfX, selfAt + pending);
        store(mixedY, selfY, selfAt + pending);
      }
      if (start >= jump) {
        break;
      }
      pending = at;
      FloatVector y0 = load(selfY, selfAt + at);
      FloatVector x0 = load(selfX, selfAt + at);
      y = isFirst ? y0 : load(savedY, savedAt + at);
      z = isFirst ? mulAdd(y, splat(-self.step), x0) : load(savedX, savedAt + at);
      FloatVector y1 = load(nearY, nearAt + at);
      FloatVector z1 = mulAdd(y1, splat(-near.step), load(nearX, nearAt + at));
      FloatVector y2 = load(farY, farAt + at);
      FloatVector z2 = mulAdd(y2, splat(-far.step), load(farX, farAt + at));
      FloatVector pull =
          mulAdd(z2.sub(z), splat(far.xWeight), mulAdd(z1.sub(z), splat(near.xWeight), flush));
      FloatVector push =
          mulAdd(y2.sub(y), splat(far.yWeight), mulAdd(y1.sub(y), splat(near.yWeight), flush));
      mixedX = pull.add(isFirst ? z : x0).sub(flush);
      mixedY = mulAdd(y0, splat(kept), push).sub(flush);
    }
  }

  @Override
  public void mix(
      Operand self, Operand saved, Operand near, Operand far, double kept, int from, int to) {
    Direct.surviveFaults();
    mixPair(splat(FLUSH), true, self, saved, near, far, kept, from, to);
  }

  @Override
  public void mixMore(Operand self, Operand saved, Operand near, Operand far, int from, int to) {
    Direct.surviveFaults();
    mixPair(splat(FLUSH), false, self, saved, near, far, 1, from, to);
  }

  private static FloatVector decayed(FloatVector values, double power) {
    return mulAdd(values, splat(power), splat(FLUSH)).sub(splat(FLUSH));
  }

  @Override
  public void decay(
      MemorySegment x, MemorySegment y, long from, double power, double steps, int length) {
    Direct.surviveFaults();
    MemorySegment xs = view(x, from, length);
    MemorySegment ys = view(y, from, length);
    int end = length * SIZE - WIDTH;
    FloatVector lastY = load(ys, base(from) + end);
    FloatVector lastX = mulAdd(lastY, splat(-steps), load(xs, base(from) + end));
    for (int at = 0, stride = Stride.of(WIDTH); at < end; at += stride) {
      FloatVector tracker = load(ys, base(from) + at);
      FloatVector moved = mulAdd(tracker, splat(-steps), load(xs, base(from) + at));
      store(decayed(moved, power), xs, base(from) + at);
      store(decayed(tracker, power), ys, base(from) + at);
    }
    store(decayed(lastX, power), xs, base(from) + end);
    store(decayed(lastY, power), ys, base(from) + end);
  }

  private static FloatVector shrunk(
      FloatVector values, FloatVector threshold, double lower, double upper) {
    return values
        .sub(values.min(threshold).max(threshold.neg()))
        .max(splat(lower))
        .min(splat(upper));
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
    Direct.compileApart();
    MemorySegment xs = view(x, from, length);
    MemorySegment ts = view(thresholds, from, length);
    int end = length * SIZE - WIDTH;
    FloatVector lastX = load(xs, base(from) + end);
    FloatVector lastThreshold = load(ts, base(from) + end).mul(splat(step));
    FloatVector last = shrunk(lastX, lastThreshold, lower, upper);
    for (int at = 0, stride = Stride.of(WIDTH); at < end; at += stride) {
      FloatVector value = load(xs, base(from) + at);
      FloatVector threshold = load(ts, base(from) + at).mul(splat(step));
      store(shrunk(value, threshold, lower, upper), xs, base(from) + at);
    }
    store(last, xs, base(from) + end);
  }

  private static FloatVector largerOfTwo(MemorySegment p, long pAt, MemorySegment q, long qAt) {
    return load(p, pAt).abs().max(load(q, qAt).abs());
  }

  @Override
  public void larger(MemorySegment out, MemorySegment p, long otherAt, int length) {
    Direct.compileApart();
    MemorySegment outs = view(out, 0, length);
    MemorySegment ps = view(p, 0, length);
    MemorySegment qs = view(p, otherAt, length);
    int end = length * SIZE - WIDTH;
    FloatVector last = largerOfTwo(ps, end, qs, base(otherAt) + end);
    for (int at = 0, stride = Stride.of(WIDTH); at < end; at += stride) {
      store(largerOfTwo(ps, at, qs, base(otherAt) + at), outs, at);
    }
    store(last, outs, end);
  }

  private static FloatVector rounded(FloatVector values, double factor) {
    return mulAdd(values, splat(factor), splat(WHOLE)).sub(splat(WHOLE));
  }

  @Override
  public void round(MemorySegment x, double factor, int length) {
    Direct.compileApart();
    MemorySegment xs = view(x, 0, length);
    int end = length * SIZE - WIDTH;
    FloatVector last = rounded(load(xs, end), factor);
    for (int at = 0, stride = Stride.of(WIDTH); at < end; at += stride) {
      store(rounded(load(xs, at), factor), xs, at);
    }
    store(last, xs, end);
  }

  @Override
  public void clear(MemorySegment out, long from, int length) {
    Direct.compileApart();
    Direct.surviveFaults();
    MemorySegment outs = view(out, from, length);
    int end = length * SIZE - WIDTH;
    for (int at = 0, stride = Stride.of(WIDTH); at < end + WIDTH; at += stride) {
      store(splat(0), outs, base(from) + Math.min(at, end));
    }
  }
}
