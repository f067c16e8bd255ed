package org.blocktrack.bench.harness;

/** A bound on a ratio. */
public record Target(boolean upper, double bound) {
  public static Target atMost(double bound) {
    return new Target(true, bound);
  }

  public static Target atLeast(double bound) {
    return new Target(false, bound);
  }

  public boolean metBy(double ratio) {
    return upper ? ratio <= bound : ratio >= bound;
  }
}
