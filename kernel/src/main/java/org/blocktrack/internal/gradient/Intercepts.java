package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Layout;
import org.blocktrack.internal.memory.Stride;
import org.blocktrack.internal.simd.Kernels;
import org.blocktrack.internal.simd.VectorKernels;
import org.jspecify.annotations.Nullable;

/**
 * The coordinates that no penalty or box touches: the last of each of the model's vectors.
 *
 * @param count 0 without a free intercept
 */
public record Intercepts(int count, Layout layout) {
  public static final Intercepts NONE = new Intercepts(0, Layout.ofOneVector(1));

  private static final double[] NO_SLOPES = {};
  private static final VectorKernels DOUBLES = Kernels.vectors(Element.DOUBLE);

  public boolean exist() {
    return count > 0;
  }

  public int coordinate(int index) {
    return layout.place(index, layout.features() - 1);
  }

  public boolean include(int coordinate) {
    return exist() && layout.featureAt(coordinate) == layout.features() - 1;
  }

  /** The index of the first that lies at or after a coordinate. */
  public int firstFrom(int coordinate) {
    return Math.clamp(
        layout.byFeature() ? coordinate - coordinate(0) : coordinate / layout.features(), 0, count);
  }

  /**
   * Takes the L2 term off the free intercepts in a block of a gradient, which leaves what was known
   * of them, or 0.
   */
  void spare(
      Element type, int from, int length, @Nullable MemorySegment known, MemorySegment block) {
    if (!exist()) {
      return;
    }
    int end = firstFrom(from + length);
    for (int index = firstFrom(from); index < end; index += Stride.of(1)) {
      int j = coordinate(index);
      type.set(block, j - from, known == null ? 0 : type.get(known, j));
    }
  }

  /** Adds μx to a gradient in double, and returns (μ/2)|x|², both without the free intercepts. */
  double penalise(double mu, MemorySegment x, MemorySegment gradient, int length) {

    double[] unpenalised =
        !exist()
            ? NO_SLOPES
            : IntStream.range(0, count)
                .mapToDouble(c -> Element.DOUBLE.get(gradient, coordinate(c)))
                .toArray();
    DOUBLES.combine(gradient, 1, gradient, mu, x, length);
    for (int c = 0; c < count; c += Stride.of(1)) {
      Element.DOUBLE.set(gradient, coordinate(c), unpenalised[c]);
    }
    return mu / 2 * squaredLengthOfRest(DOUBLES, Element.DOUBLE, x, length);
  }

  /** The squared length of the rest of a row. */
  public double squaredLengthOfRest(
      VectorKernels ops, Element type, MemorySegment row, int length) {
    if (!exist()) {
      return ops.dot(row, row, length);
    }
    // Not by subtraction, since an intercept may dwarf the rest.
    double sum = 0;
    for (int j = 0, one = Stride.of(1); j < length; j += one) {
      sum += include(j) ? 0 : type.get(row, j) * type.get(row, j);
    }
    return sum;
  }
}
