package org.blocktrack.internal.gradient;

import static org.blocktrack.internal.simd.Platform.mulAdd;

/** An exponential whose bits, unlike Math.exp's, do not depend on the JIT tier. */
final class Exponential {
  /** e^−50 is below double's rounding, yet far from making a float gradient subnormal. */
  private static final double CUT_OFF = 50;

  private static final double LOG2_E = 1.4426950408889634;
  private static final double LN2_HIGH = 0x1.62e42feep-1;
  private static final double LN2_LOW = 0x1.a39ef35793c76p-33;
  private static final double ROUNDER = 0x1.8p52;

  private Exponential() {}

  /** e^−t for t ≥ 0, to about two units in the last place; e^−50 from there on. */
  static double ofMinus(double t) {
    double argument = -Math.min(t, CUT_OFF);
    double shifted = mulAdd(argument, LOG2_E, ROUNDER);
    double whole = shifted - ROUNDER;
    double r = mulAdd(whole, -LN2_LOW, mulAdd(whole, -LN2_HIGH, argument));
    // Taylor's series to r^13 on |r| ≤ ln(2)/2, grouped so that its terms compute in parallel.
    double r2 = r * r;
    double r4 = r2 * r2;
    double low = mulAdd(mulAdd(r, 1 / 120d, 1 / 24d), r2, mulAdd(r, 1 / 6d, 0.5));
    double middle = mulAdd(mulAdd(r, 1 / 362880d, 1 / 40320d), r2, mulAdd(r, 1 / 5040d, 1 / 720d));
    double high =
        mulAdd(
            mulAdd(r, 1 / 6227020800d, 1 / 479001600d), r2, mulAdd(r, 1 / 39916800d, 1 / 3628800d));
    double series = 1 + mulAdd(mulAdd(mulAdd(high, r4, middle), r4, low), r2, r);
    return series * Double.longBitsToDouble((Double.doubleToRawLongBits(shifted) + 1023) << 52);
  }
}
