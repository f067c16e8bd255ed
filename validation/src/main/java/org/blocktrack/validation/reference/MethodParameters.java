package org.blocktrack.validation.reference;

/**
 * The settings that only some methods take.
 *
 * @param damping τ, ρ or ADMM's penalty; NaN for the other methods
 * @param consensusStep γ, ProxSkip's dual step or ADMM's relaxation; NaN for the other methods
 */
public record MethodParameters(
    double damping,
    int mixingRounds,
    double l1,
    double lower,
    double upper,
    Polynomial chebyshev,
    double consensusStep,
    Compressor compressor) {
  public static final MethodParameters NONE =
      new MethodParameters(
          Double.NaN,
          1,
          0,
          Double.NEGATIVE_INFINITY,
          Double.POSITIVE_INFINITY,
          Polynomial.NONE,
          Double.NaN,
          Compressor.NONE);

  /** The proximal map of step × the L1 term, in the box. */
  double prox(double value, double step) {
    return Math.clamp(Math.signum(value) * Math.max(Math.abs(value) - step * l1, 0), lower, upper);
  }
}
