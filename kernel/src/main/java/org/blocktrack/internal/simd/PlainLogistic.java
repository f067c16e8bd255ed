package org.blocktrack.internal.simd;

import static org.blocktrack.internal.simd.Platform.mulAdd;

/**
 * The logistic slope without the Vector API. It has its own exponential, since the bits of Math.exp
 * and lanewise(EXP) depend on the JIT tier.
 */
final class PlainLogistic implements LogisticKernel {
  /** e^−50 is below double's rounding, yet far from making a float gradient subnormal. */
  static final double CUT_OFF = 50;

  static final double LOG2_E = 1.4426950408889634;
  static final double LN2_HIGH = 0x1.62e42feep-1;
  static final double LN2_LOW = 0x1.a39ef35793c76p-33;

  /** Adding this rounds to a whole number, and leaves its exponent field in the low bits. */
  static final double ROUNDER = 0x1.8p52 + 1023;

  static final int TERMS = 14;

  /** Taylor's series from r^13 down, which is exact to rounding on |r| ≤ ln(2)/2. */
  static final double[] SERIES = new double[TERMS];

  static {
    long factorial = 1;
    for (int power = 0; power < TERMS; factorial *= ++power) {
      SERIES[TERMS - 1 - power] = 1.0 / (double) factorial;
    }
  }

  @Override
  public boolean slopes(double[] margins, double[] labels, int count, double scale, double weight) {
    boolean finite = true;
    for (int i = 0; i < count; i++) {
      finite &= Double.isFinite(margins[i]);
      margins[i] = labels[i] * -weight / (exp(margins[i] * scale * labels[i]) + 1);
    }
    return finite;
  }

  @Override
  public boolean probabilities(
      double[] margins, int classes, int count, double scale, double weight) {
    boolean finite = true;
    int stride = RowKernels.padded(count);
    int end = classes * stride;
    for (int i = 0; i < count; i++) {
      double top = Double.NEGATIVE_INFINITY;
      for (int at = i; at < end; at += stride) {
        finite &= Double.isFinite(margins[at]);
        top = Math.max(margins[at] * scale, top);
      }
      double sum = 0;
      for (int at = i; at < end; at += stride) {
        margins[at] = exp(margins[at] * scale - top);
        sum += margins[at];
      }
      double factor = weight / sum;
      for (int at = i; at < end; at += stride) {
        margins[at] *= factor;
      }
    }
    return finite;
  }

  /** The odd and the even terms are summed apart, so that the two chains overlap. */
  private static double exp(double z) {
    double power = z > CUT_OFF ? CUT_OFF : z < -CUT_OFF ? -CUT_OFF : z;
    double shifted = mulAdd(power, LOG2_E, ROUNDER);
    double whole = shifted - ROUNDER;
    double rest = mulAdd(whole, -LN2_LOW, mulAdd(whole, -LN2_HIGH, power));
    double square = rest * rest;
    double odd = SERIES[0];
    double even = SERIES[1];
    for (int term = 2; term < TERMS; term += 2) {
      odd = mulAdd(square, odd, SERIES[term]);
      even = mulAdd(square, even, SERIES[term + 1]);
    }
    double twos = Double.longBitsToDouble(Double.doubleToRawLongBits(shifted) << 52);
    return twos * mulAdd(rest, odd, even);
  }
}
