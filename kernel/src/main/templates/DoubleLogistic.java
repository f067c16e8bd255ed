package org.blocktrack.internal.simd;

import static org.blocktrack.internal.simd.Platform.FMA;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The logistic slope, as a template for src/build/Specialise.java. It has its own exponential,
 * since the bits of Math.exp and lanewise(EXP) depend on the JIT tier.
 */
@SuppressWarnings("UnnecessaryParentheses")
final class DoubleLogistic implements LogisticKernel {
  private static final boolean SIMD = true;

  /** e^−50 is below double's rounding, yet far from making a float gradient subnormal. */
  private static final double CUT_OFF = 50;

  private static final double LOG2_E = 1.4426950408889634;
  private static final double LN2_HIGH = 0x1.62e42feep-1;
  private static final double LN2_LOW = 0x1.a39ef35793c76p-33;

  /** Adding this rounds to a whole number, and leaves its exponent field in the low bits. */
  private static final double ROUNDER = 0x1.8p52 + 1023;

  /** Taylor's series from r^13 down, which is exact to rounding on |r| ≤ ln(2)/2. */
  private static final double[] SERIES = {
    1 / 6227020800d,
    1 / 479001600d,
    1 / 39916800d,
    1 / 3628800d,
    1 / 362880d,
    1 / 40320d,
    1 / 5040d,
    1 / 720d,
    1 / 120d,
    1 / 24d,
    1 / 6d,
    0.5,
    1,
    1
  };

  private static final class Lanes {
    static final VectorSpecies<Double> SPECIES =
        VectorSpecies.of(double.class, VectorShape.forBitSize(Platform.BITS));
  }

  private static DoubleVector splat(double value) {
    return DoubleVector.broadcast(Lanes.SPECIES, value);
  }

  private static DoubleVector mulAdd(DoubleVector left, DoubleVector right, DoubleVector addend) {
    return FMA ? left.fma(right, addend) : left.mul(right).add(addend);
  }

  @Override
  public void slopes(double[] margins, double[] labels, int count, double scale, double weight) {
    int i = 0;
    if (SIMD) {
      for (; i < count; i += Lanes.SPECIES.length()) {
        DoubleVector label = DoubleVector.fromArray(Lanes.SPECIES, labels, i);
        DoubleVector agreement =
            DoubleVector.fromArray(Lanes.SPECIES, margins, i).mul(splat(scale)).mul(label);
        DoubleVector power = agreement.min(splat(CUT_OFF)).max(splat(-CUT_OFF));
        DoubleVector shifted = mulAdd(power, splat(LOG2_E), splat(ROUNDER));
        DoubleVector whole = shifted.sub(splat(ROUNDER));
        DoubleVector rest = mulAdd(whole, splat(-LN2_HIGH), power);
        rest = mulAdd(whole, splat(-LN2_LOW), rest);
        DoubleVector series = splat(SERIES[0]);
        // C2 boxes a loop-carried receiver when its type profile is missing, so it is an argument.
        for (int term = 1; term < SERIES.length; term++) {
          series = mulAdd(rest, series, splat(SERIES[term]));
        }
        DoubleVector twos =
            shifted.reinterpretAsLongs().lanewise(VectorOperators.LSHL, 52).reinterpretAsDoubles();
        label.mul(splat(-weight)).div(mulAdd(twos, series, splat(1))).intoArray(margins, i);
      }
    }
    for (; i < count; i++) {
      double power = Math.clamp(margins[i] * scale * labels[i], -CUT_OFF, CUT_OFF);
      double shifted = Platform.mulAdd(power, LOG2_E, ROUNDER);
      double whole = shifted - ROUNDER;
      double rest = Platform.mulAdd(whole, -LN2_LOW, Platform.mulAdd(whole, -LN2_HIGH, power));
      double series = SERIES[0];
      for (int term = 1; term < SERIES.length; term++) {
        series = Platform.mulAdd(series, rest, SERIES[term]);
      }
      double twos = Double.longBitsToDouble(Double.doubleToRawLongBits(shifted) << 52);
      margins[i] = labels[i] * -weight / Platform.mulAdd(series, twos, 1);
    }
  }
}
