package org.blocktrack.cli.data;

import org.blocktrack.Storage;

/** Tells the rounding in a column from its signal. */
final class Rounding {
  /** Room for a long sum, or for the fifteen digits that R and Excel write. */
  private static final double OF_DOUBLES = 128 * Math.ulp(1d);

  private static final double OF_FLOATS = 4 * Math.ulp(1f);
  private static final double LARGEST_REMAINDER = 0x1p-40;
  private static final double GRAIN_OF_REMAINDERS = 0x1p-62;

  private Rounding() {}

  /** Whether values in this range are one value. Whole numbers are exact, however large. */
  static boolean explains(double lowest, double highest, Storage narrowest) {
    return isWithin(narrowest == Storage.FLOAT ? OF_FLOATS : OF_DOUBLES, lowest, highest);
  }

  /** Whether they could be one value that was a float at some time. */
  static boolean mightExplain(double lowest, double highest) {
    return isWithin(OF_FLOATS, lowest, highest);
  }

  private static boolean isWithin(double share, double lowest, double highest) {
    double range = highest - lowest;
    return range < 1 && range <= share * Math.max(-lowest, highest);
  }

  /**
   * Whether the value is 0, or what is left when ordinary doubles cancel: a small multiple of a
   * power of two. A measurement in tiny units has more digits than that.
   */
  static boolean mayBeZero(double value) {
    if (Math.abs(value) > LARGEST_REMAINDER) {
      return false;
    }
    double grains = value / GRAIN_OF_REMAINDERS;
    return Math.abs(grains - Math.rint(grains)) <= OF_DOUBLES * Math.abs(grains);
  }
}
