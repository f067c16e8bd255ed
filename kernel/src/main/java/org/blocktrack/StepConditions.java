package org.blocktrack;

import org.blocktrack.internal.Require;

/**
 * The conditions that Theorem 1 of the DRBSGT paper puts on γ_k = γ / (k + Γ), with its η = b(1 −
 * ρ²) / 2ρ². They are sufficient, and far stricter than the default steps. Part (b) of the theorem
 * bounds Γ further by the initial errors and the noise, which these constants do not determine.
 */
public final class StepConditions {
  private final double mu;
  private final double smoothness;
  private final int blocks;
  private final double rho;

  private StepConditions(double mu, double smoothness, int blocks, double rho) {
    this.mu = mu;
    this.smoothness = smoothness;
    this.blocks = blocks;
    this.rho = rho;
  }

  /**
   * {@return the conditions for a problem}
   *
   * @param mu the strong convexity of each f_i; for the built-in objectives, their μ divided by m
   * @param smoothness L, the smoothness of each f_i
   * @param blocks b
   * @param rho ρ_W, from 0 and below 1
   */
  public static StepConditions of(double mu, double smoothness, int blocks, double rho) {
    Require.that(
        Require.positive(mu, "μ") <= Require.positive(smoothness, "L"), "μ must be at most L.");
    Require.that(rho >= 0 && rho < 1, "ρ must be from 0 and below 1, not " + rho + ".");
    return new StepConditions(
        mu, smoothness, Require.atLeast(1, blocks, "The number of blocks"), rho);
  }

  /** {@return min(2b / (μ + L), bμ / 4(b − 1)L²), the largest step that Proposition 1 allows} */
  public double largestStep() {
    return Math.min(
        2.0 * blocks / (mu + smoothness),
        blocks * mu / (4.0 * (blocks - 1) * smoothness * smoothness));
  }

  /** {@return 2b / μ, which γ must exceed} */
  public double gammaBound() {
    return 2.0 * blocks / mu;
  }

  /**
   * {@return the least Γ that meets the conditions}
   *
   * @param gamma γ
   */
  public double leastOffset(double gamma) {
    Require.positive(gamma, "γ");
    double squared = rho * rho;
    double gap = 1 - squared;
    double coupling = (1 + 2 * squared / gap) / blocks / blocks;
    double growth =
        2 * smoothness * smoothness * squared * (1 + (blocks - 1) * (1 + squared) / gap);
    double byNetwork =
        Math.max(gamma * Math.sqrt(3 / gap * coupling * growth), Math.nextUp(8 / gap - 1));
    return Math.max(byNetwork, Math.max(Math.nextUp(gamma), gamma / largestStep()));
  }

  /**
   * {@return whether γ and Γ meet the conditions}
   *
   * @param gamma γ
   * @param offset Γ
   */
  public boolean allow(double gamma, double offset) {
    return gamma > gammaBound() && offset >= leastOffset(gamma);
  }
}
