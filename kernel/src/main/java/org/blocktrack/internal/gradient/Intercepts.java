package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Layout;
import org.blocktrack.internal.memory.Stride;
import org.blocktrack.internal.simd.VectorKernels;

/**
 * The coordinates that no penalty or box touches: the last of each of the model's vectors.
 *
 * @param count 0 without a free intercept
 */
public record Intercepts(int count, Layout layout) {
  public static final Intercepts NONE = new Intercepts(0, Layout.ofOneVector(1));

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
