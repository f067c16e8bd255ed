package org.blocktrack.validation.reference;

/**
 * The settings that only Block-SONATA and Network-DANE take.
 *
 * @param damping τ or ρ; NaN for the other methods
 */
public record MethodParameters(
    double damping, int mixingRounds, double l1, double lower, double upper) {
  public static final MethodParameters NONE =
      new MethodParameters(Double.NaN, 1, 0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  double intoBox(double value) {
    return Math.clamp(value, lower, upper);
  }
}
