package org.blocktrack.internal.rule;

import org.blocktrack.internal.gradient.Curvature;
import org.blocktrack.internal.gradient.Estimator;
import org.blocktrack.internal.graph.NetworkKind;
import org.blocktrack.internal.graph.Spectrum;
import org.blocktrack.internal.graph.Topology;

/**
 * The problem as the default steps see it. A method's <i>gain</i> is its first step times the
 * smoothness.
 *
 * @param spectrum of the mixing in use, which may be a polynomial in the network's weights
 * @param batch 0 for exact gradients
 */
public record Conditioning(
    Curvature curvature,
    Topology network,
    Spectrum spectrum,
    Messaging messaging,
    Estimator estimator,
    int blocks,
    int batch) {
  /** The share of the stability limit for like agents that leaves room for unlike ones. */
  public static final double SAFETY = 0.4;

  /** Without strong convexity no rate fixes Γ; the step halves after this many sweeps. */
  private static final double SWEEPS_TO_HALVE = 10_000;

  /** Links that are up for less of the time than this lower the stable gain. */
  private static final double SELDOM_UP = 0.2;

  public int agents() {
    return network.agents();
  }

  /** The same problem, for a method that moves along one block at a time. */
  public Conditioning alongOneBlock() {
    Curvature block =
        new Curvature(
            curvature.convexity(),
            curvature.ofOneBlock(),
            curvature.ofOneRowAndBlock(),
            curvature.ofOneBlock(),
            curvature.ofOneRowAndBlock());
    return new Conditioning(block, network, spectrum, messaging, estimator, blocks, batch);
  }

  /** The same problem, for a method that mixes by I + share × (W − I). */
  public Conditioning mixingBy(double share) {
    double highest = 1 - share * (1 - spectrum.highest());
    double lowest = 1 - share * (1 - spectrum.lowest());
    double rho = Math.max(highest, -lowest);
    Spectrum lazy = new Spectrum(rho, Math.min(0, lowest), highest, 1, 1, rho);
    return new Conditioning(curvature, network, lazy, messaging, estimator, blocks, batch);
  }

  /** Of an agent's estimate, with what sampling adds. */
  public double smoothness() {
    double sampling = batch == 0 ? 0 : curvature.ofOneRow() / batch;
    return curvature.smoothness() + estimator.samplingFactor() * sampling;
  }

  /** Any step suits an objective that is flat. */
  public double positiveSmoothness() {
    return smoothness() > 0 ? smoothness() : 1;
  }

  /** The step for a gain that is stable, or a smaller one if the network is slow. */
  public double firstStep(double stableGain) {
    double smoothness = smoothness();
    double gap = 1 - spectrum().slowest();
    double convexity = curvature.convexity();
    // On a slow network a larger step would only slow the agreement. Where eigenvalues are
    // complex it would spin the disagreement up instead.
    double networkGain =
        NetworkKind.UNDIRECTED.objection(network).isEmpty()
            ? gap * Math.sqrt(convexity > 0 ? smoothness / convexity : 1e4)
            : 0.7 * gap * Math.sqrt(gap) / Math.max(1, spectrum().drift());
    // An agent that is long alone drifts in proportion to the step, and the next contact must undo
    // it.
    double room = Math.min(1, messaging.reliability() / SELDOM_UP);
    return Math.min(room * stableGain, networkGain) / positiveSmoothness();
  }

  /** For a rule whose mean moves by whole steps along the mean gradient. */
  public DefaultSteps steps(double stableGain) {
    return steps(stableGain, spectrum().drift());
  }

  /**
   * Constant steps, or diminishing ones if the estimate is noisy at the optimum.
   *
   * @param progress how far an iteration moves the mean, against one step along the mean gradient
   */
  public DefaultSteps steps(double stableGain, double progress) {
    return estimator.isNoisy(batch, blocks)
        ? diminishing(stableGain, progress)
        : DefaultSteps.constant(firstStep(stableGain));
  }

  /** γ makes the mean's step along the flattest direction 1/k, the fastest that noise allows. */
  public DefaultSteps diminishing(double stableGain, double progress) {
    double first = firstStep(stableGain);
    double rate = curvature.convexity() * progress;
    double offset = rate > 0 ? Math.max(1, 1 / (rate * first)) : SWEEPS_TO_HALVE / progress;
    return new DefaultSteps(first * offset, offset, 0);
  }
}
