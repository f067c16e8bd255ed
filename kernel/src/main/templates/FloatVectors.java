package org.blocktrack.internal.simd;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;
import static org.blocktrack.internal.simd.Platform.FMA;
import static org.blocktrack.internal.simd.Platform.NATIVE;
import static org.blocktrack.internal.simd.Platform.ORDER;

import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;
import org.blocktrack.internal.memory.Element;

/**
 * Elementwise kernels, as a template for src/build/Specialise.java. Body and tail round alike, so a
 * result does not depend on how a range is tiled. The scalar backend is the tail alone.
 */
@SuppressWarnings({"cast", "UnnecessaryParentheses"})
final class FloatVectors implements VectorKernels {
  private static final boolean SIMD = true;
  private static final long SIZE = Float.BYTES;

  /** Adding and removing this rounds decaying values to zero before they turn subnormal. */
  private static final float FLUSH = Float.MIN_NORMAL * 0x1p46f;

  private final DenseKernels inDouble = Kernels.dense(Element.DOUBLE, Element.FLOAT);

  private static final class Lanes {
    static final VectorSpecies<Float> SPECIES =
        VectorSpecies.of(float.class, VectorShape.forBitSize(Platform.BITS));
    static final int COUNT = SPECIES.length();
  }

  private static FloatVector load(MemorySegment from, long at) {
    return FloatVector.fromMemorySegment(Lanes.SPECIES, NATIVE.cast(from), at, ORDER);
  }

  private static FloatVector splat(float value) {
    return FloatVector.broadcast(Lanes.SPECIES, value);
  }

  private static FloatVector mulAdd(FloatVector left, FloatVector right, FloatVector addend) {
    return FMA ? left.fma(right, addend) : left.mul(right).add(addend);
  }

  private static float read(MemorySegment from, long at) {
    return from.get(JAVA_FLOAT_UNALIGNED, at);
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
    long outBase = outAt * SIZE;
    long pBase = pAt * SIZE;
    long qBase = qAt * SIZE;
    int i = 0;
    if (SIMD) {
      FloatVector va = splat((float) a);
      FloatVector vb = splat((float) b);
      for (int end = length & -Lanes.COUNT; i < end; i += Lanes.COUNT) {
        FloatVector first = load(p, pBase + i * SIZE).mul(va);
        FloatVector second = load(q, qBase + i * SIZE);
        mulAdd(second, vb, first).intoMemorySegment(NATIVE.cast(out), outBase + i * SIZE, ORDER);
      }
    }
    for (; i < length; i++) {
      float first = read(p, pBase + i * SIZE) * (float) a;
      float sum = Platform.mulAdd(read(q, qBase + i * SIZE), (float) b, first);
      out.set(JAVA_FLOAT_UNALIGNED, outBase + i * SIZE, sum);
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
      long at,
      int length) {
    long start = at * SIZE;
    int i = 0;
    if (SIMD) {
      FloatVector va = splat((float) a);
      FloatVector vb = splat((float) b);
      FloatVector vc = splat((float) c);
      for (int end = length & -Lanes.COUNT; i < end; i += Lanes.COUNT) {
        FloatVector sum = load(p, start + i * SIZE).mul(va);
        sum = mulAdd(load(q, start + i * SIZE), vb, sum);
        mulAdd(load(r, start + i * SIZE), vc, sum)
            .intoMemorySegment(NATIVE.cast(out), start + i * SIZE, ORDER);
      }
    }
    for (; i < length; i++) {
      float sum = read(p, start + i * SIZE) * (float) a;
      sum = Platform.mulAdd(read(q, start + i * SIZE), (float) b, sum);
      out.set(
          JAVA_FLOAT_UNALIGNED,
          start + i * SIZE,
          Platform.mulAdd(read(r, start + i * SIZE), (float) c, sum));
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
      long at,
      int length) {
    long start = at * SIZE;
    int i = 0;
    if (SIMD) {
      FloatVector va = splat((float) a);
      FloatVector vb = splat((float) b);
      FloatVector vc = splat((float) c);
      FloatVector flush = splat(FLUSH);
      for (int end = length & -Lanes.COUNT; i < end; i += Lanes.COUNT) {
        FloatVector own = load(self, start + i * SIZE);
        FloatVector sum = load(p, start + i * SIZE).sub(own).mul(va);
        sum = mulAdd(load(q, start + i * SIZE).sub(own), vb, sum);
        sum = mulAdd(load(r, start + i * SIZE).sub(own), vc, sum);
        load(base, start + i * SIZE)
            .add(sum)
            .add(flush)
            .sub(flush)
            .intoMemorySegment(NATIVE.cast(out), start + i * SIZE, ORDER);
      }
    }
    for (; i < length; i++) {
      float own = read(self, start + i * SIZE);
      float sum = (read(p, start + i * SIZE) - own) * (float) a;
      sum = Platform.mulAdd(read(q, start + i * SIZE) - own, (float) b, sum);
      sum = Platform.mulAdd(read(r, start + i * SIZE) - own, (float) c, sum);
      out.set(
          JAVA_FLOAT_UNALIGNED,
          start + i * SIZE,
          read(base, start + i * SIZE) + sum + FLUSH - FLUSH);
    }
  }

  @Override
  public void multiply(
      MemorySegment out, MemorySegment p, MemorySegment factors, long factorsAt, int length) {
    long start = factorsAt * SIZE;
    int i = 0;
    if (SIMD) {
      for (int end = length & -Lanes.COUNT; i < end; i += Lanes.COUNT) {
        load(p, i * SIZE)
            .mul(load(factors, start + i * SIZE))
            .intoMemorySegment(NATIVE.cast(out), i * SIZE, ORDER);
      }
    }
    for (; i < length; i++) {
      out.set(JAVA_FLOAT_UNALIGNED, i * SIZE, read(p, i * SIZE) * read(factors, start + i * SIZE));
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
    long yBase = yAt * SIZE;
    long freshBase = freshAt * SIZE;
    long staleBase = staleAt * SIZE;
    int i = 0;
    if (SIMD) {
      FloatVector scale = splat((float) factor);
      for (int end = length & -Lanes.COUNT; i < end; i += Lanes.COUNT) {
        FloatVector change =
            load(fresh, freshBase + i * SIZE).sub(load(stale, staleBase + i * SIZE));
        FloatVector old = load(y, yBase + i * SIZE);
        mulAdd(change, scale, old).intoMemorySegment(NATIVE.cast(y), yBase + i * SIZE, ORDER);
      }
    }
    for (; i < length; i++) {
      float change = read(fresh, freshBase + i * SIZE) - read(stale, staleBase + i * SIZE);
      float sum = Platform.mulAdd(change, (float) factor, read(y, yBase + i * SIZE));
      y.set(JAVA_FLOAT_UNALIGNED, yBase + i * SIZE, sum);
    }
  }

  @Override
  public void mix(
      Operand out,
      Operand self,
      Operand saved,
      Operand near,
      Operand far,
      double kept,
      int length) {
    MemorySegment outX = out.x;
    MemorySegment outY = out.y;
    long outAt = out.at * SIZE;
    MemorySegment selfX = self.x;
    MemorySegment selfY = self.y;
    long selfAt = self.at * SIZE;
    MemorySegment savedX = saved.x;
    MemorySegment savedY = saved.y;
    long savedAt = saved.at * SIZE;
    MemorySegment nearX = near.x;
    MemorySegment nearY = near.y;
    long nearAt = near.at * SIZE;
    MemorySegment farX = far.x;
    MemorySegment farY = far.y;
    long farAt = far.at * SIZE;

    int i = 0;
    if (SIMD) {

      FloatVector selfStep = splat((float) -self.step);
      FloatVector nearStep = splat((float) -near.step);
      FloatVector farStep = splat((float) -far.step);

      FloatVector nearPull = splat((float) near.xWeight);
      FloatVector nearPush = splat((float) near.yWeight);
      FloatVector farPull = splat((float) far.xWeight);
      FloatVector farPush = splat((float) far.yWeight);
      FloatVector keep = splat((float) kept);
      FloatVector flush = splat(FLUSH);
      for (int end = length & -Lanes.COUNT; i < end; i += Lanes.COUNT) {
        FloatVector y = load(selfY, selfAt + i * SIZE);
        FloatVector z = mulAdd(y, selfStep, load(selfX, selfAt + i * SIZE));
        FloatVector y1 = load(nearY, nearAt + i * SIZE);
        FloatVector z1 = mulAdd(y1, nearStep, load(nearX, nearAt + i * SIZE));
        FloatVector y2 = load(farY, farAt + i * SIZE);
        FloatVector z2 = mulAdd(y2, farStep, load(farX, farAt + i * SIZE));
        FloatVector y0 = out == self ? y : load(outY, outAt + i * SIZE);
        FloatVector z0 = out == self ? z : load(outX, outAt + i * SIZE);
        FloatVector pull = mulAdd(z2.sub(z), farPull, z1.sub(z).mul(nearPull));
        FloatVector push = mulAdd(y2.sub(y), farPush, y1.sub(y).mul(nearPush));
        z.intoMemorySegment(NATIVE.cast(savedX), savedAt + i * SIZE, ORDER);
        y.intoMemorySegment(NATIVE.cast(savedY), savedAt + i * SIZE, ORDER);
        z0.add(pull)
            .add(flush)
            .sub(flush)
            .intoMemorySegment(NATIVE.cast(outX), outAt + i * SIZE, ORDER);
        mulAdd(y0, keep, push)
            .add(flush)
            .sub(flush)
            .intoMemorySegment(NATIVE.cast(outY), outAt + i * SIZE, ORDER);
      }
    }
    for (; i < length; i++) {
      float y = read(selfY, selfAt + i * SIZE);
      float z = stepped(self, i);
      float pull = (stepped(near, i) - z) * (float) near.xWeight;
      pull = Platform.mulAdd(stepped(far, i) - z, (float) far.xWeight, pull);
      float push = (read(nearY, nearAt + i * SIZE) - y) * (float) near.yWeight;
      push = Platform.mulAdd(read(farY, farAt + i * SIZE) - y, (float) far.yWeight, push);
      float mixedZ = (out == self ? z : read(outX, outAt + i * SIZE)) + pull;
      float mixedY = Platform.mulAdd(read(outY, outAt + i * SIZE), (float) kept, push);
      savedX.set(JAVA_FLOAT_UNALIGNED, savedAt + i * SIZE, z);
      savedY.set(JAVA_FLOAT_UNALIGNED, savedAt + i * SIZE, y);
      outX.set(JAVA_FLOAT_UNALIGNED, outAt + i * SIZE, mixedZ + FLUSH - FLUSH);
      outY.set(JAVA_FLOAT_UNALIGNED, outAt + i * SIZE, mixedY + FLUSH - FLUSH);
    }
  }

  private static float stepped(Operand of, int i) {
    long at = (of.at + i) * SIZE;
    return Platform.mulAdd(read(of.y, at), (float) -of.step, read(of.x, at));
  }

  @Override
  public void decay(
      MemorySegment x, MemorySegment y, long at, double power, double steps, int length) {
    long base = at * SIZE;
    int i = 0;
    if (SIMD) {
      FloatVector shrink = splat((float) power);
      FloatVector step = splat((float) -steps);
      FloatVector flush = splat(FLUSH);
      for (int end = length & -Lanes.COUNT; i < end; i += Lanes.COUNT) {
        FloatVector tracker = load(y, base + i * SIZE);
        FloatVector point = load(x, base + i * SIZE);
        FloatVector moved = mulAdd(tracker, step, point);
        moved
            .mul(shrink)
            .add(flush)
            .sub(flush)
            .intoMemorySegment(NATIVE.cast(x), base + i * SIZE, ORDER);
        tracker
            .mul(shrink)
            .add(flush)
            .sub(flush)
            .intoMemorySegment(NATIVE.cast(y), base + i * SIZE, ORDER);
      }
    }
    for (; i < length; i++) {
      float tracker = read(y, base + i * SIZE);
      float moved = Platform.mulAdd(tracker, (float) -steps, read(x, base + i * SIZE));
      x.set(JAVA_FLOAT_UNALIGNED, base + i * SIZE, moved * (float) power + FLUSH - FLUSH);
      y.set(JAVA_FLOAT_UNALIGNED, base + i * SIZE, tracker * (float) power + FLUSH - FLUSH);
    }
  }

  @Override
  public void clear(MemorySegment out, long at, int length) {
    long base = at * SIZE;
    int i = 0;
    if (SIMD) {
      FloatVector zero = splat(0);
      for (int end = length & -Lanes.COUNT; i < end; i += Lanes.COUNT) {
        zero.intoMemorySegment(NATIVE.cast(out), base + i * SIZE, ORDER);
      }
    }
    for (; i < length; i++) {
      out.set(JAVA_FLOAT_UNALIGNED, base + i * SIZE, 0);
    }
  }

  @Override
  public double dot(MemorySegment p, MemorySegment q, int length) {
    return inDouble.dot(p, q, length);
  }
}
