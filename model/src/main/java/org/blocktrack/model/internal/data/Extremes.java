package org.blocktrack.model.internal.data;

/**
 * The largest magnitude among a data set's values, and the next smaller one.
 *
 * @param index where the largest stands, as the rows write it
 */
record Extremes(double largest, int index, double next) {
  static final Extremes NONE = new Extremes(0, 0, 0);

  /** A value that dwarfs all others by so much is more likely a mark than a measurement. */
  private static final double WILD = 1e6;

  /**
   * Marks for "no data" lie beyond this in several spellings, which do not vouch for each other.
   */
  private static final double MARKS = 1e30;

  Extremes with(double magnitude, int at) {
    if (magnitude > largest) {
      return new Extremes(magnitude, at, largest < MARKS ? largest : next);
    }
    return magnitude < Math.min(largest, MARKS) && magnitude > next
        ? new Extremes(largest, index, magnitude)
        : this;
  }

  Extremes with(Extremes other) {
    return with(other.largest, other.index).with(other.next, other.index);
  }

  /** To powers of two, so that they are no row's values. */
  Extremes blurred() {
    return new Extremes(powerBelow(largest), index, powerBelow(next));
  }

  private static double powerBelow(double value) {
    return value == 0 ? 0 : Math.scalb(1.0, Math.getExponent(value));
  }

  boolean standsAlone() {
    return next > 0 && largest > WILD * next;
  }
}
