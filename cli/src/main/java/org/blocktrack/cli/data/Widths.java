package org.blocktrack.cli.data;

import org.blocktrack.Storage;

/** The choice of the type in which values are kept. */
final class Widths {
  /** Within this magnitude and its inverse, rounding to float keeps all the digits that matter. */
  private static final double SAFE_IN_FLOAT = 1e30;

  private Widths() {}

  static Storage narrowest(double value) {
    if (((int) value & 0xff) == value) {
      return Storage.UNSIGNED_BYTE;
    }
    return (float) value == value ? Storage.FLOAT : Storage.DOUBLE;
  }

  static Storage wider(Storage one, Storage other) {
    return one.bytes() >= other.bytes() ? one : other;
  }

  static Storage choose(Tally tally, Preprocessing steps, boolean floatRun) {
    boolean standardized = steps.standardization() != null;
    Storage exact = standardized ? Storage.DOUBLE : tally.narrowest();
    if (steps.intercept()) {
      exact = wider(exact, narrowest(steps.storedIntercept()));
    }
    boolean fits = standardized || (isSafe(tally.largest()) && isSafe(steps.scale()));
    return exact == Storage.DOUBLE && floatRun && fits ? Storage.FLOAT : exact;
  }

  private static boolean isSafe(double value) {
    return Math.abs(value) < SAFE_IN_FLOAT && Math.abs(value) > 1 / SAFE_IN_FLOAT;
  }
}
