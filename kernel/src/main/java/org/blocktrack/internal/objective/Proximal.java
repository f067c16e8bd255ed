package org.blocktrack.internal.objective;

/** The term l1 |x|₁ with every coordinate confined to [lower, upper]. */
public record Proximal(double l1, double lower, double upper) {
  public static final Proximal NONE =
      new Proximal(0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** The proximal map of step × the term, for one coordinate. */
  public double apply(double value, double step) {
    return confine(Math.copySign(Math.max(Math.abs(value) - step * l1, 0), value));
  }

  public double confine(double value) {
    return Math.clamp(value, lower, upper);
  }
}
