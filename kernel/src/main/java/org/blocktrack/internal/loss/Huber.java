package org.blocktrack.internal.loss;

import java.util.OptionalDouble;
import org.blocktrack.internal.Require;

/** r²/2 for r = z − v within δ, and δ(|r| − δ/2) beyond. */
public final class Huber extends ScalarLoss {
  private final double delta;

  public Huber(double delta) {
    super("huber", Labels.NUMBERS, 1);
    this.delta = Require.positive(delta, "δ");
  }

  @Override
  public String name() {
    return "huber with delta " + delta;
  }

  @Override
  public OptionalDouble delta() {
    return OptionalDouble.of(delta);
  }

  @Override
  public Loss withDelta(double other) {
    return new Huber(other);
  }

  @Override
  double at(double margin, double label) {
    double size = Math.abs(margin - label);
    return size <= delta ? size * size / 2 : delta * (size - delta / 2);
  }

  @Override
  double slope(double margin, double label) {
    return Math.max(-delta, Math.min(delta, margin - label));
  }

  /** Beyond δ it is straight, yet bounded by a parabola of this curvature. */
  @Override
  double curvatureShare(double margin, double label, double reach) {
    return delta / Math.max(delta, Math.abs(margin - label) - reach);
  }

  /**
   * Beyond δ, the secant from the expected slope. It starts as reweighted least squares, and falls
   * to 0 for the rows that stay there, which is the primal-dual Newton method.
   */
  @Override
  double second(double margin, double label, double slope, double expected) {
    double error = margin - label;
    return Math.abs(error) <= delta ? 1 : (slope - Math.clamp(expected, -delta, delta)) / error;
  }
}
