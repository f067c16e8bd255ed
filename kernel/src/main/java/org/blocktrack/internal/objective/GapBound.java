package org.blocktrack.internal.objective;

import java.lang.foreign.MemorySegment;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Stride;
import org.blocktrack.internal.simd.Kernels;
import org.blocktrack.internal.simd.VectorKernels;

/** What convexity says of f(x) − f*, from x and the gradient of the smooth part, in double. */
public record GapBound(double mu, Proximal proximal) {
  private static final VectorKernels DOUBLES = Kernels.vectors(Element.DOUBLE);

  /**
   * So many coordinates of a point and its gradient. Any others are at their best.
   *
   * @param coordinate gives the number of each in the solver's layout
   */
  public record Tangent(
      int count,
      IntUnaryOperator coordinate,
      IntToDoubleFunction point,
      IntToDoubleFunction slope) {
    public static Tangent of(MemorySegment point, MemorySegment slope) {
      return new Tangent(
          (int) (point.byteSize() / Double.BYTES),
          j -> j,
          j -> Element.DOUBLE.get(point, j),
          j -> Element.DOUBLE.get(slope, j));
    }
  }

  /** Whether it has a bound, given the lowest that the smooth part can get, or NaN. */
  public boolean exists(double least) {
    return mu > 0 || (proximal.holdsAll() && (proximal.l1() == 0 || !Double.isNaN(least)));
  }

  /** For a tangent whose whole gradient the segment holds. */
  public double at(Tangent tangent, MemorySegment slope, double aboveLeast) {
    if (mu > 0 && proximal.isNone()) {
      double norm = DOUBLES.norm(slope, tangent.count);
      return norm * norm / (2 * mu);
    }
    return at(tangent, aboveLeast);
  }

  /**
   * Without a proximal term it is |∇f|²/2μ. NaN if there is none.
   *
   * @param aboveLeast a bound on how far the smooth part is above its lowest, or NaN
   */
  public double at(Tangent tangent, double aboveLeast) {
    if (!exists(aboveLeast)) {
      return Double.NaN;
    }
    double byDuality = proximal.holdsAll() ? byDuality(tangent, aboveLeast) : Double.NaN;
    if (mu == 0) {
      return byDuality;
    }
    double gap = 0;
    for (int index = 0; index < tangent.count; index++) {
      int j = tangent.coordinate.applyAsInt(index);
      double x = tangent.point.applyAsDouble(index);
      double g = tangent.slope.applyAsDouble(index);
      double best = proximal.apply(j, x - g / mu, 1 / mu);
      // Where no kink is met, the closed form loses nothing to a large x.
      gap +=
          proximal.isNone()
              ? g * g / (2 * mu)
              : Math.max(
                  0,
                  (g - mu * (x - best) / 2) * (x - best)
                      + proximal.l1At(j) * (Math.abs(x) - Math.abs(best)));
    }
    return byDuality < gap ? byDuality : gap;
  }

  /**
   * The smooth part lies above any mix of its tangent and its lowest value. With the largest share
   * of the tangent that the L1 term outweighs, that gives the lasso's duality gap.
   */
  private double byDuality(Tangent tangent, double aboveLeast) {
    double share = 1;
    for (int index = 0; index < tangent.count; index++) {
      int j = tangent.coordinate.applyAsInt(index);
      double g = tangent.slope.applyAsDouble(index);
      if (!proximal.free().include(j)
          && Double.isInfinite(g > 0 ? proximal.lowerAt(j) : proximal.upperAt(j))) {
        share = Math.abs(g) > proximal.l1() ? Math.min(share, proximal.l1() / Math.abs(g)) : share;
      }
    }
    double gap = share < 1 ? (1 - share) * Math.max(0, aboveLeast) : 0;
    for (int index = 0; index < tangent.count; index++) {
      int j = tangent.coordinate.applyAsInt(index);
      if (!proximal.free().include(j)) {
        double x = tangent.point.applyAsDouble(index);
        double g = share * tangent.slope.applyAsDouble(index);
        double end = g > 0 ? proximal.lowerAt(j) : proximal.upperAt(j);
        double best =
            Math.abs(g) > proximal.l1() && Double.isFinite(end) ? end : proximal.confine(j, 0);
        gap += Math.max(0, g * (x - best) + proximal.l1() * (Math.abs(x) - Math.abs(best)));
      }
    }
    return gap;
  }

  public double l1Term(MemorySegment point) {
    double sum = 0;
    int count = proximal.l1() == 0 ? 0 : (int) (point.byteSize() / Double.BYTES);
    for (int j = 0, one = Stride.of(1); j < count; j += one) {
      sum += proximal.l1At(j) * Math.abs(Element.DOUBLE.get(point, j));
    }
    return sum;
  }

  /** Of the gradient, or with a proximal term of the proximal gradient map at this step. */
  public double norm(MemorySegment point, MemorySegment slope, double step) {
    int features = (int) (point.byteSize() / Double.BYTES);
    if (proximal.isNone()) {
      return DOUBLES.norm(slope, features);
    }

    double sum = 0;
    for (int j = 0, one = Stride.of(1); j < features; j += one) {
      double x = Element.DOUBLE.get(point, j);
      double move = x - proximal.apply(j, x - step * Element.DOUBLE.get(slope, j), step);
      sum += move * move;
    }
    return Math.sqrt(sum) / step;
  }
}
