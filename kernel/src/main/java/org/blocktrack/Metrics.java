package org.blocktrack;

import java.util.Locale;
import org.blocktrack.internal.solver.Measurement;

/** The quality of the agents' mean x̄ at one iteration, over all rows and all ranks. */
public final class Metrics {
  private final Measurement measured;

  Metrics(Measurement measured) {
    this.measured = measured;
  }

  /** {@return the iteration that was measured} */
  public long iteration() {
    return measured.iteration();
  }

  /** {@return f(x̄), with any L1 term; NaN for a host's objective that has no exact value} */
  public double objective() {
    return measured.objective();
  }

  /** {@return |∇f(x̄)|; with an L1 term or a box, the norm of the proximal gradient map} */
  public double gradientNorm() {
    return measured.gradientNorm();
  }

  /**
   * {@return a bound on f(x̄) − f*} It is |∇f(x̄)|² / 2μ, or its counterpart with an L1 term, a box
   * or a free intercept. With an L1 term it is also at most the duality gap. Where there is no
   * bound it is NaN, or {@linkplain #gapIsEstimated an estimate}.
   */
  public double gapBound() {
    return measured.gapBound();
  }

  /**
   * {@return whether {@link #gapBound} is twice what a Newton step would gain, and so no proof}
   * That is so without a penalty, or where rounding keeps the proof wide.
   */
  public boolean gapIsEstimated() {
    return measured.gapIsEstimated();
  }

  /** {@return the Frobenius norm of X − 1x̄} */
  public double consensus() {
    return measured.consensus();
  }

  /**
   * {@return the share of rows whose class x̄ predicts, a row of weight k counting k times; NaN in
   * a regression} Of two classes, +1 is predicted where u·x̄ &gt; 0.
   */
  public double accuracy() {
    return measured.accuracy();
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "iteration %d: objective %.9g, gradient norm %.3g, consensus %.3g",
        iteration(),
        objective(),
        gradientNorm(),
        consensus());
  }
}
