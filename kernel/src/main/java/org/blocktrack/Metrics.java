package org.blocktrack;

import java.util.Locale;
import org.blocktrack.internal.gradient.Evaluator;

/** The quality of the agents' mean x̄ at one iteration, over all rows and all ranks. */
public final class Metrics {
  private final long iteration;
  private final Evaluator.Value value;
  private final double gradientNorm;
  private final double gapBound;
  private final double consensus;

  Metrics(
      long iteration,
      Evaluator.Value value,
      double gradientNorm,
      double gapBound,
      double consensus) {
    this.iteration = iteration;
    this.value = value;
    this.gradientNorm = gradientNorm;
    this.gapBound = gapBound;
    this.consensus = consensus;
  }

  /** {@return the iteration that was measured} */
  public long iteration() {
    return iteration;
  }

  /** {@return f(x̄), with any L1 term; NaN for a host's objective that has no exact value} */
  public double objective() {
    return value.objective();
  }

  /** {@return |∇f(x̄)|; with an L1 term or a box, the norm of the proximal gradient map} */
  public double gradientNorm() {
    return gradientNorm;
  }

  /**
   * {@return a bound on f(x̄) − f*} It is |∇f(x̄)|² / 2μ, or its counterpart with an L1 term or a
   * box. NaN if μ is 0 or unknown.
   */
  public double gapBound() {
    return gapBound;
  }

  /** {@return the Frobenius norm of X − 1x̄} */
  public double consensus() {
    return consensus;
  }

  /**
   * {@return the share of rows where u·x̄ &gt; 0 matches v = +1; NaN unless the loss is logistic}
   */
  public double accuracy() {
    return value.accuracy();
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "iteration %d: objective %.9g, gradient norm %.3g, consensus %.3g",
        iteration,
        objective(),
        gradientNorm,
        consensus);
  }
}
