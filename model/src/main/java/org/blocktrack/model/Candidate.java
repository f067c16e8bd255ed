package org.blocktrack.model;

import org.blocktrack.model.internal.tune.PathPoint;

/** One pair of strengths that a cross-validation tried. */
public final class Candidate {
  private final PathPoint point;

  Candidate(PathPoint point) {
    this.point = point;
  }

  /** {@return μ} */
  public double mu() {
    return point.mu();
  }

  /** {@return λ} */
  public double l1() {
    return point.l1();
  }

  /** {@return how many penalised weights are not 0, in the fit to all rows} */
  public long nonzeros() {
    return point.nonzeros();
  }

  /** {@return the mean over the folds of the loss on each one's rows} */
  public double heldOutLoss() {
    return point.heldOutLoss();
  }

  /** {@return the standard error of that mean} */
  public double heldOutLossError() {
    return point.error();
  }
}
