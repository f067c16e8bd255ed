package org.blocktrack.internal.method;

import org.blocktrack.internal.gradient.Curvature;
import org.blocktrack.internal.graph.Spectrum;

/**
 * Default steps, explained in docs/methods.md.
 *
 * @param gamma the constant step, or γ in γ/(k + Γ)
 * @param offset Γ, or 0 for a constant step
 * @param damping Network-DANE's ρ or Block-SONATA's τ
 */
public record Tuning(double gamma, double offset, double damping) {
  /** The share of the stability limit for like agents that leaves room for unlike ones. */
  private static final double SAFETY = 0.4;

  /**
   * Mixing first has a limit so low that it comes from the network, and holds for unlike agents
   * too.
   */
  private static final double TIGHT_SAFETY = 0.75;

  /** Without strong convexity no rate fixes Γ; the step halves after this many sweeps. */
  private static final double SWEEPS_TO_HALVE = 10_000;

  /** The problem as the defaults see it. A batch of 0 is exact. */
  public record Problem(
      Curvature curvature,
      Spectrum spectrum,
      boolean undirected,
      int agents,
      int blocks,
      int batch) {}

  public static Tuning of(Recipe recipe, Problem problem) {
    Curvature curvature = problem.curvature();
    double sampling = problem.batch() == 0 ? 0 : curvature.ofOneRow() / problem.batch();
    double smoothness =
        curvature.smoothness() + (recipe.estimate() == Recipe.Estimate.SAGA ? 2 : 1) * sampling;
    double first = gain(recipe, problem, smoothness) / (smoothness > 0 ? smoothness : 1);
    if (recipe.update() == Recipe.Update.LOCAL_SOLVE) {
      return new Tuning(1, 0, 1 / first);
    }
    boolean proximal = recipe.update() == Recipe.Update.PROXIMAL_PUSH_SUM;
    double unit = proximal ? first : 1;
    double damping = proximal ? problem.agents() / first : 0;
    if (!noisy(recipe, problem)) {
      return new Tuning(first / unit, 0, damping);
    }
    // γ makes the mean's step along the flattest direction 1/k, the fastest decay that noise
    // allows.
    double rate = curvature.convexity() * progress(recipe, problem);
    double offset =
        rate > 0 ? Math.max(1, 1 / (rate * first)) : SWEEPS_TO_HALVE / progress(recipe, problem);
    return new Tuning(first * offset / unit, offset, damping);
  }

  private static boolean noisy(Recipe recipe, Problem problem) {
    return (problem.batch() != 0 && recipe.estimate() != Recipe.Estimate.SAGA)
        || (recipe.estimate() == Recipe.Estimate.BLOCK && problem.blocks() > 1)
        || recipe.update() == Recipe.Update.UNTRACKED;
  }

  /** How far an iteration moves the mean, against one step along the mean gradient. */
  private static double progress(Recipe recipe, Problem problem) {
    if (recipe.gossip()) {
      return 2.0 / problem.agents();
    }
    if (recipe.estimate() == Recipe.Estimate.BLOCK
        || recipe.update() == Recipe.Update.PROXIMAL_PUSH_SUM) {
      return 1.0 / problem.blocks();
    }
    return recipe.pushSum() ? 1 : problem.spectrum().drift();
  }

  /** The first step times the smoothness. */
  private static double gain(Recipe recipe, Problem problem, double smoothness) {
    Spectrum spectrum = problem.spectrum();
    double lowest = spectrum.lowest();
    double gap = 1 - spectrum.rho();
    double convexity = problem.curvature().convexity();
    // On a slow network a larger step would only slow the agreement. Where eigenvalues are
    // complex it would spin the disagreement up instead.
    double network =
        problem.undirected()
            ? gap * Math.sqrt(convexity > 0 ? smoothness / convexity : 1e4)
            : 0.7 * gap * Math.sqrt(gap) / Math.max(1, spectrum.drift());
    double stable =
        switch (recipe.update()) {
          case STEP_THEN_MIX, LOCAL_SOLVE ->
              lowest < 0 ? Math.min(2, (1 - lowest * lowest) / -lowest) : 2;
          case MIX_THEN_STEP -> (1 + lowest) * (1 + lowest) / 2;
          case MIX_TRACKER_LAST ->
              lowest < 0 ? Math.min(2, (1 + lowest) * (1 + lowest) / (2 * lowest * lowest)) : 2;
          case UNTRACKED -> 1 + lowest;
          case PAIR_GOSSIP -> 0.5;
          case PUSH_PULL_GOSSIP -> 0.25 * spectrum.leastMass();
          case PUSH_SUM -> spectrum.leastMass() / problem.blocks();
          case PROXIMAL_PUSH_SUM -> spectrum.leastMass();
        };
    // A remembered block is about b iterations old.
    double staleness = recipe.estimate() == Recipe.Estimate.BLOCK_MEMORY ? problem.blocks() : 1;
    double share = recipe.update() == Recipe.Update.MIX_THEN_STEP ? TIGHT_SAFETY : SAFETY;
    return Math.min(share * stable / staleness, network);
  }
}
