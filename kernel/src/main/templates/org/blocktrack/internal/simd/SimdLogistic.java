package org.blocktrack.internal.simd;

import static org.blocktrack.internal.simd.PlainLogistic.CUT_OFF;
import static org.blocktrack.internal.simd.PlainLogistic.LN2_HIGH;
import static org.blocktrack.internal.simd.PlainLogistic.LN2_LOW;
import static org.blocktrack.internal.simd.PlainLogistic.LOG2_E;
import static org.blocktrack.internal.simd.PlainLogistic.ROUNDER;
import static org.blocktrack.internal.simd.PlainLogistic.SERIES;
import static org.blocktrack.internal.simd.Platform.FMA;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.blocktrack.internal.memory.Stride;

/** {@link PlainLogistic} on vectors. */
final class SimdLogistic implements LogisticKernel {
  private static final class Lanes {
    static final VectorSpecies<Double> SPECIES =
        Species.of(double.class, Platform.BITS / Byte.SIZE);
  }

  private static DoubleVector splat(double value) {
    return DoubleVector.broadcast(Lanes.SPECIES, value);
  }

  private static DoubleVector mulAdd(DoubleVector left, DoubleVector right, DoubleVector addend) {
    return FMA ? left.fma(right, addend) : left.mul(right).add(addend);
  }

  /** Stores the exponential. */
  private static void exponentiate(DoubleVector given, double[] out, int index) {
    DoubleVector exponent = given;
    // Comparing is quicker than Java's min and max, but x86 has no mask of two lanes.
    DoubleVector power =
        Platform.BITS == 128
            ? exponent.min(splat(CUT_OFF)).max(splat(-CUT_OFF))
            : exponent
                .blend(splat(CUT_OFF), splat(CUT_OFF).lt(exponent))
                .blend(splat(-CUT_OFF), exponent.lt(splat(-CUT_OFF)));
    DoubleVector shifted = mulAdd(power, splat(LOG2_E), splat(ROUNDER));
    DoubleVector whole = shifted.sub(splat(ROUNDER));
    DoubleVector rest = mulAdd(whole, splat(-LN2_HIGH), power);
    rest = mulAdd(whole, splat(-LN2_LOW), rest);
    DoubleVector square = rest.mul(rest);
    DoubleVector odd = splat(SERIES[0]);
    DoubleVector even = splat(SERIES[1]);
    // C2 boxes a loop-carried receiver when its type profile is missing, so each is an argument.
    for (int term = 2; term < PlainLogistic.TERMS; term += 2) {
      odd = mulAdd(square, odd, splat(SERIES[term]));
      even = mulAdd(square, even, splat(SERIES[term + 1]));
    }
    DoubleVector twos =
        shifted.reinterpretAsLongs().lanewise(VectorOperators.LSHL, 52).reinterpretAsDoubles();
    mulAdd(rest, odd, even).mul(twos).intoArray(out, index);
  }

  private static DoubleVector load(double[] from, int at) {
    return DoubleVector.fromArray(Lanes.SPECIES, from, at);
  }

  @Override
  public boolean slopes(double[] margins, double[] labels, int count, double scale, double weight) {
    DoubleVector zeroIfFinite = splat(0);
    for (int i = 0, stride = Stride.of(Lanes.SPECIES.length()); i < count; i += stride) {
      DoubleVector label = load(labels, i);
      DoubleVector margin = load(margins, i);
      zeroIfFinite = mulAdd(margin, splat(0), zeroIfFinite);
      exponentiate(margin.mul(splat(scale)).mul(label), margins, i);
      label.mul(splat(-weight)).div(load(margins, i).add(splat(1))).intoArray(margins, i);
    }
    return splat(0).add(zeroIfFinite).reduceLanes(VectorOperators.ADD) == 0;
  }

  @Override
  public boolean probabilities(
      double[] margins, int classes, int count, double scale, double weight) {
    int stride = RowKernels.padded(count);
    int end = classes * stride;
    int lanes = Stride.of(Lanes.SPECIES.length());
    DoubleVector zeroIfFinite = splat(0);
    for (int i = 0; i < count; i += lanes) {
      DoubleVector top = splat(Double.NEGATIVE_INFINITY);
      for (int at = i; at < end; at += stride) {
        DoubleVector margin = load(margins, at);
        zeroIfFinite = mulAdd(margin, splat(0), zeroIfFinite);
        top = margin.mul(splat(scale)).max(top);
      }
      DoubleVector sum = splat(0);
      for (int at = i; at < end; at += stride) {
        exponentiate(load(margins, at).mul(splat(scale)).sub(top), margins, at);
        sum = load(margins, at).add(sum);
      }
      DoubleVector factor = splat(weight).div(sum);
      for (int at = i; at < end; at += stride) {
        load(margins, at).mul(factor).intoArray(margins, at);
      }
    }
    return splat(0).add(zeroIfFinite).reduceLanes(VectorOperators.ADD) == 0;
  }
}
