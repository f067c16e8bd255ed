package org.blocktrack.internal.graph;

import org.blocktrack.internal.Require;
import org.jspecify.annotations.Nullable;

/**
 * The polynomial of degree K in a symmetric W that is 1 at the consensus, and as small as can be on
 * an interval that holds the other eigenvalues. Applying it takes K exchanges.
 */
public record Chebyshev(int rounds, double lowest, double highest) {
  /** An automatic K shrinks disagreement to this share. Two rounds do so on a ring of five. */
  private static final double AUTOMATIC_CONTRACTION = 0.12;

  private static final int MOST_ROUNDS = 1 << 20;

  /** W itself. */
  public static final Chebyshev PLAIN = new Chebyshev(1, 0, 0);

  /**
   * A polynomial that may yet have to be fitted to a network.
   *
   * @param rounds 0 to choose them
   * @param given null to fit the interval
   */
  public record Wish(int rounds, @Nullable Chebyshev given) {
    public Chebyshev on(Spectrum spectrum) {
      return given != null ? given : rounds == 0 ? automatic(spectrum) : fitted(rounds, spectrum);
    }

    @Override
    public String toString() {
      return given != null
          ? given.toString()
          : rounds == 0 ? "automatic" : Integer.toString(rounds);
    }
  }

  /** For the host's own interval. */
  public static Chebyshev checked(int rounds, double lowest, double highest) {
    requireRounds(rounds);
    Require.that(
        -1 <= lowest && lowest <= highest && highest < 1,
        "The interval must lie from −1 to below 1, with its lower end first, not from "
            + lowest
            + " to "
            + highest
            + ".");
    return new Chebyshev(rounds, lowest, highest);
  }

  public static void requireRounds(int rounds) {
    Require.that(
        rounds >= 1 && rounds <= MOST_ROUNDS,
        "The Chebyshev rounds must be from 1 to 1,048,576, not " + rounds + ".");
  }

  /** Weights that agree in one round need no polynomial. */
  private static Chebyshev fitted(int rounds, Spectrum spectrum) {
    return spectrum.rho() == 0
        ? PLAIN
        : new Chebyshev(rounds, spectrum.lowest(), spectrum.highest());
  }

  public static Chebyshev automatic(Spectrum spectrum) {
    double growth = fitted(1, spectrum).growth();
    double rounds = Math.ceil(arcCosh(1 / AUTOMATIC_CONTRACTION) / growth);
    return fitted((int) Math.clamp(rounds, 1, MOST_ROUNDS), spectrum);
  }

  public boolean isPlain() {
    return rounds == 1 && lowest == 0 && highest == 0;
  }

  /** The weight of W − I in the first round. */
  public double stretch() {
    return 1 / (1 - (lowest + highest) / 2);
  }

  /** The largest size of the first round's eigenvalues. */
  private double radius() {
    return (highest - lowest) / 2 * stretch();
  }

  private double growth() {
    return arcCosh(1 / radius());
  }

  private static double arcCosh(double value) {
    return StrictMath.log(value + Math.sqrt(value * value - 1));
  }

  /**
   * ω for a round, from 0, given that of the round before. Each round is u′ = ω A u + (1 − ω)
   * u_old, with A = I + stretch (W − I).
   */
  public double weight(int round, double previous) {
    return round == 0 ? 1 : 1 / (1 - radius() * radius() * (round == 1 ? 0.5 : previous / 4));
  }

  /** The spectrum of this polynomial in weights that have the given one. */
  public Spectrum applyTo(Spectrum weights) {
    if (isPlain()) {
      return weights;
    }
    double left = 1 / StrictMath.cosh(rounds * growth());
    return new Spectrum(left, -left, left);
  }

  /** The inverse of {@link #toString}. */
  public static Chebyshev parse(String text) {
    String[] parts = text.split(",", -1);
    return new Chebyshev(
        Integer.parseInt(parts[0]), Double.parseDouble(parts[1]), Double.parseDouble(parts[2]));
  }

  @Override
  public String toString() {
    return rounds + "," + lowest + "," + highest;
  }
}
