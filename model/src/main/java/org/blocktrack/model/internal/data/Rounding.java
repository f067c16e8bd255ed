package org.blocktrack.model.internal.data;

import org.blocktrack.Storage;

/** Tells the rounding in a column from its signal. */
final class Rounding {
  /** Room for a long sum, or for the fifteen digits that R and Excel write. */
  private static final double OF_DOUBLES = 128 * Math.ulp(1d);

  private static final double OF_FLOATS = 2 * Math.ulp(1f);
  private static final double LARGEST_REMAINDER = 0x1p-20;

  private Rounding() {}

  /** Whether values in this range are one value. Whole numbers are exact, however large. */
  static boolean explains(double lowest, double highest, Storage narrowest) {
    return isWithin(narrowest == Storage.FLOAT ? OF_FLOATS : OF_DOUBLES, lowest, highest);
  }

  /** Whether they could be one value that was a float at some time. */
  static boolean mightExplain(double lowest, double highest) {
    return isWithin(2 * OF_FLOATS, lowest, highest);
  }

  private static boolean isWithin(double share, double lowest, double highest) {
    double range = highest - lowest;
    return range < 1 && range <= share * Math.max(-lowest, highest);
  }

  /**
   * Whether the value is 0, or what is left when ordinary numbers cancel: a tiny number of few
   * bits. A measurement in tiny units has more.
   */
  static boolean mayBeZero(double value) {
    return Math.abs(value) <= LARGEST_REMAINDER
        && (hasBits(value, 20, OF_DOUBLES) || hasBits(value, 10, Math.ulp(1f) / 2));
  }

  /** Whether it has at most so many, but for the error of writing it in decimal. */
  private static boolean hasBits(double value, int bits, double error) {
    double scaled = Math.scalb(value, bits - 1 - Math.getExponent(value));
    return Math.abs(scaled - Math.rint(scaled)) <= error * Math.abs(scaled);
  }
}
