package org.blocktrack.internal.graph;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * How fast a network mixes.
 *
 * @param rho the norm of W − 11ᵀ/m; without one doubly stochastic W, the rate of mixing a round
 * @param lowest the lowest eigenvalue of the weights' symmetric part, or a bound on it
 * @param highest the highest eigenvalue but the 1 of symmetric weights; else ρ
 * @param drift m u·v for the Perron vectors u and v: how far a step moves the agents' weighted
 *     mean, against 1 on a doubly stochastic network
 * @param leastMass the least entry of m v, to which push-sum weights tend
 * @param slowest ρ over the slowest stretch of rounds, which is what a step must survive
 */
public record Spectrum(
    double rho, double lowest, double highest, double drift, double leastMass, double slowest) {
  /** A stretch of rounds ends once it has shrunk a disagreement to this share. */
  private static final double MIXED = 0.01;

  /** Power iteration stops after about this many operations. */
  private static final long MOST_WORK = 100_000_000;

  /** Of one doubly stochastic matrix. */
  Spectrum(double rho, double lowest, double highest) {
    this(rho, lowest, highest, 1, 1, rho);
  }

  /** On average, when each link is up for only this share of the time. The lowest stays a bound. */
  public Spectrum withLinksUp(double share) {
    double slower = (1 - share) * (1 - highest);
    return new Spectrum(
        Math.max(rho, highest + slower),
        lowest,
        highest + slower,
        drift,
        leastMass,
        Math.max(slowest, 1 - share * (1 - slowest)));
  }

  public static Spectrum of(List<Links> rounds) {
    Links first = rounds.getFirst();
    int agents = first.agents();
    if (agents == 1 || (rounds.size() == 1 && first.uniform())) {
      return new Spectrum(0, 0, 0);
    }
    if (rounds.size() > 1 || first.imbalance().isPresent()) {
      return byPowerIteration(rounds);
    }
    Spectrum pulled = doublyStochastic(first, false);
    Spectrum pushed =
        Arrays.equals(first.pull(), first.push()) ? pulled : doublyStochastic(first, true);
    return new Spectrum(
        Math.max(pulled.rho, pushed.rho),
        Math.min(pulled.lowest, pushed.lowest),
        Math.max(pulled.highest, pushed.highest));
  }

  private static Spectrum doublyStochastic(Links links, boolean pushed) {
    UnaryOperator<double[]> forward = v -> links.times(v, pushed, false);
    UnaryOperator<double[]> backward = v -> links.times(v, pushed, true);
    if (links.symmetric()) {
      Lanczos range = Lanczos.of(links.agents(), forward);
      return new Spectrum(
          Math.max(range.highest(), -range.lowest()), range.lowest(), range.highest());
    }
    Lanczos squared = Lanczos.of(links.agents(), v -> backward.apply(forward.apply(v)));
    Lanczos part =
        Lanczos.of(links.agents(), v -> Lanczos.sum(0.5, forward.apply(v), 0.5, backward.apply(v)));
    double rho = Math.sqrt(Math.max(0, squared.highest()));
    return new Spectrum(rho, part.lowest(), rho);
  }

  private static Spectrum byPowerIteration(List<Links> rounds) {
    int agents = rounds.getFirst().agents();
    long size = rounds.stream().mapToLong(links -> agents + links.source().length).sum();
    int periods = (int) Math.max(20, Math.min(200 + 20L * agents * agents, MOST_WORK / 4 / size));
    double[] left = new double[agents];
    Arrays.fill(left, 1);
    double[] right = left;
    for (int period = 0; period < periods; period++) {
      left = overPeriod(rounds, left, false);
      right = overPeriod(rounds, right, true);
    }
    double rate = Math.max(decay(rounds, false, periods), decay(rounds, true, periods));
    double leastSelf =
        rounds.stream()
            .flatMapToDouble(
                links ->
                    IntStream.range(0, agents)
                        .mapToDouble(i -> Math.min(links.pullSelf(i), links.pushSelf()[i])))
            .min()
            .orElseThrow();
    return new Spectrum(
        rate,
        2 * leastSelf - 1,
        rate,
        Lanczos.dot(left, right) / agents,
        Arrays.stream(right).min().orElseThrow(),
        rounds.size() == 1 ? rate : Math.max(rate, slowestStretch(rounds)));
  }

  /** A period may mix perfectly in the end, and yet leave the agents alone for most of it. */
  private static double slowestStretch(List<Links> rounds) {
    double[] fresh = Lanczos.start(rounds.getFirst().agents());
    double[] vector = fresh;
    int length = 0;
    int longest = 0;
    for (int round = 0; round < 2 * rounds.size(); round++) {
      vector = rounds.get(round % rounds.size()).times(vector, true, false);
      boolean mixed = Lanczos.dot(vector, vector) < MIXED * MIXED;
      vector = mixed ? fresh : vector;
      length = mixed ? 0 : length + 1;
      longest = Math.max(longest, length);
    }
    return StrictMath.pow(MIXED, 1.0 / longest);
  }

  /** The factor by which a vector of sum zero shrinks in a round, in the long run. */
  private static double decay(List<Links> rounds, boolean pushed, int periods) {
    double[] vector = Lanczos.start(rounds.getFirst().agents());
    double logarithm = 0;
    for (int period = 0; period < 2 * (periods / 2); period++) {
      // Round by round, since a long period would shrink the vector below its own rounding.
      for (Links links : pushed ? rounds : rounds.reversed()) {
        vector = links.times(vector, pushed, !pushed);
        double norm = Lanczos.centreAndNormalise(vector);
        if (norm < 1e-14) {
          return 0;
        }
        logarithm += period < periods / 2 ? 0 : StrictMath.log(norm);
      }
    }
    return Math.min(
        1 - 1e-12, StrictMath.exp(logarithm / Math.floorDiv(periods, 2) / rounds.size()));
  }

  /** Applies C, or Rᵀ, for a whole period. Both keep the vector's sum. */
  private static double[] overPeriod(List<Links> rounds, double[] vector, boolean pushed) {
    double[] result = vector;
    for (Links links : pushed ? rounds : rounds.reversed()) {
      result = links.times(result, pushed, !pushed);
    }
    return result;
  }
}
