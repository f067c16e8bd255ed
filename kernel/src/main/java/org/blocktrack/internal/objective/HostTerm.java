package org.blocktrack.internal.objective;

import java.util.function.ObjDoubleConsumer;
import java.util.function.ToDoubleFunction;

/** The host's own convex term, which it gives by its proximal map. */
public record HostTerm(ObjDoubleConsumer<double[]> map, ToDoubleFunction<double[]> value) {
  /** A point that has run off is left as it is, so that the run blames its step and not the map. */
  public void apply(double[] point, double step) {
    if (firstNotFinite(point) >= 0) {
      return;
    }
    map.accept(point, step);
    int bad = firstNotFinite(point);
    if (bad >= 0) {
      throw new ArithmeticException(
          "The host's proximal map or projection gave "
              + point[bad]
              + " in coordinate "
              + bad
              + ". Check the code that computes it.");
    }
  }

  private static int firstNotFinite(double[] point) {
    for (int j = 0; j < point.length; j++) {
      if (!Double.isFinite(point[j])) {
        return j;
      }
    }
    return -1;
  }
}
