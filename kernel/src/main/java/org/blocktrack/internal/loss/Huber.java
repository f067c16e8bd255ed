package org.blocktrack.internal.loss;

/** r²/2 for r = z − v within δ, and δ(|r| − δ/2) beyond. */
public final class Huber extends ScalarLoss {
  private final double delta;

  public Huber(double delta) {
    super("huber with delta " + delta, 1);
    this.delta = delta;
  }

  @Override
  public boolean classifies() {
    return false;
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
}
