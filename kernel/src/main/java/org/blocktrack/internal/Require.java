package org.blocktrack.internal;

/** Argument checks at the API's boundary. */
public final class Require {
  private Require() {}

  public static void that(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalArgumentException(otherwise);
    }
  }

  public static int atLeast(int least, int value, String name) {
    atLeast(least, (long) value, name);
    return value;
  }

  public static void atLeast(int least, long value, String name) {
    if (value < least) {
      throw new IllegalArgumentException(
          name + " must be at least " + least + ", not " + value + ".");
    }
  }

  public static double positive(double value, String name) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new IllegalArgumentException(name + " must be positive and finite, not " + value + ".");
    }
    return value;
  }

  public static double notNegative(double value, String name) {
    if (!(value >= 0 && Double.isFinite(value))) {
      throw new IllegalArgumentException(
          name + " must be finite and not negative, not " + value + ".");
    }
    return value;
  }
}
