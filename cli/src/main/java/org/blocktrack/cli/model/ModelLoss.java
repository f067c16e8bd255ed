package org.blocktrack.cli.model;

import org.blocktrack.Objective;
import org.blocktrack.Samples;
import org.blocktrack.internal.loss.Huber;
import org.blocktrack.internal.loss.Logistic;
import org.blocktrack.internal.loss.Loss;
import org.blocktrack.internal.loss.Softmax;
import org.blocktrack.internal.loss.Squared;
import org.blocktrack.internal.loss.SquaredHinge;

/**
 * A loss with its setting.
 *
 * @param huberDelta where Huber's loss turns linear; the others ignore it
 */
public record ModelLoss(LossKind kind, double huberDelta) {
  private static final double DEFAULT_DELTA = 1;

  public ModelLoss(LossKind kind) {
    this(kind, DEFAULT_DELTA);
  }

  /** The outputs are the classes of softmax. */
  public Objective objective(Samples samples, int outputs, double mu) {
    return switch (kind) {
      case LOGISTIC -> Objective.logistic(samples, mu);
      case SQUARED -> Objective.squared(samples, mu);
      case SOFTMAX -> Objective.softmax(samples, outputs, mu);
      case HUBER -> Objective.huber(samples, huberDelta, mu);
      case SQUARED_HINGE -> Objective.squaredHinge(samples, mu);
    };
  }

  /** The kernel's own formula for one row. */
  public Loss ofARow(int outputs) {
    return switch (kind) {
      case LOGISTIC -> new Logistic();
      case SQUARED -> new Squared();
      case SOFTMAX -> new Softmax(outputs);
      case HUBER -> new Huber(huberDelta);
      case SQUARED_HINGE -> new SquaredHinge();
    };
  }

  public String describe() {
    return kind.id() + " loss" + (kind == LossKind.HUBER ? ", delta " + huberDelta : "");
  }
}
