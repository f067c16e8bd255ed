package org.blocktrack.cli.report;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleBiFunction;

/**
 * A cost along a chart's horizontal axis.
 *
 * @param measured whether it is a time, which is never taken to repeat another cost
 */
public record Clock(
    String label, ToDoubleBiFunction<Curve, Trace.Point> reading, boolean measured) {
  public static final Clock WITH_SET_UP =
      new Clock("seconds, with set-up", (curve, point) -> curve.setUp() + point.seconds(), true);

  /** A cost may stray so far from a multiple of another, and still repeat it. */
  private static final double ALIKE = 0.02;

  public static Clock of(Quantity cost) {
    return new Clock(cost.label(), (_, point) -> cost.of(point), cost == Quantity.SECONDS);
  }

  /**
   * Whether every run spends the same multiple of the other cost, so that their charts are alike.
   */
  boolean repeats(Clock other, List<Curve> curves) {
    DoubleSummaryStatistics ratios = new DoubleSummaryStatistics();
    for (Curve curve : curves) {
      for (Trace trace : curve.traces()) {
        for (Trace.Point point : trace.points()) {
          double own = spent(curve, trace, point);
          double others = other.spent(curve, trace, point);
          if (own != 0 || others != 0) {
            ratios.accept(own / others);
          }
        }
      }
    }
    return !measured && !other.measured && ratios.getMax() / ratios.getMin() <= 1 + ALIKE;
  }

  private double spent(Curve curve, Trace trace, Trace.Point point) {
    return reading.applyAsDouble(curve, point)
        - reading.applyAsDouble(curve, trace.points().getFirst());
  }
}
