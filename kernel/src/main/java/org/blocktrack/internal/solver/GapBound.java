package org.blocktrack.internal.solver;

import java.lang.foreign.MemorySegment;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Stride;
import org.blocktrack.internal.objective.Proximal;
import org.blocktrack.internal.simd.Kernels;
import org.blocktrack.internal.simd.VectorKernels;

/**
 * What strong convexity says of f(x) − f*, from x and the gradient of the smooth part, in double.
 */
record GapBound(int features, double mu, Proximal proximal) {
  private static final VectorKernels DOUBLES = Kernels.vectors(Element.DOUBLE);

  /** How far the lower model can fall. Without a proximal term it is |∇f|²/2μ. NaN if μ is 0. */
  double at(MemorySegment point, MemorySegment slope) {
    if (mu == 0) {
      return Double.NaN;
    }
    if (proximal.isNone()) {
      double norm = DOUBLES.norm(slope, features);
      return norm * norm / (2 * mu);
    }
    double gap = 0;
    for (int j = 0, one = Stride.of(1); j < features; j += one) {
      double x = Element.DOUBLE.get(point, j);
      double g = Element.DOUBLE.get(slope, j);
      double best = proximal.apply(j, x - g / mu, 1 / mu);
      gap +=
          Math.max(
              0,
              (g - mu * (x - best) / 2) * (x - best)
                  + proximal.l1At(j) * (Math.abs(x) - Math.abs(best)));
    }
    return gap;
  }

  double l1Term(MemorySegment point) {
    return proximal.l1() == 0
        ? 0
        : proximal.l1()
            * IntStream.range(0, features)
                .filter(j -> !proximal.free().include(j))
                .mapToDouble(j -> Math.abs(Element.DOUBLE.get(point, j)))
                .sum();
  }

  /** Of the gradient, or with a proximal term of the proximal gradient map at this step. */
  double norm(MemorySegment point, MemorySegment slope, DoubleSupplier proximalStep) {
    if (proximal.isNone()) {
      return DOUBLES.norm(slope, features);
    }
    double step = proximalStep.getAsDouble();
    double sum = 0;
    for (int j = 0, one = Stride.of(1); j < features; j += one) {
      double x = Element.DOUBLE.get(point, j);
      double move = x - proximal.apply(j, x - step * Element.DOUBLE.get(slope, j), step);
      sum += move * move;
    }
    return Math.sqrt(sum) / step;
  }
}
