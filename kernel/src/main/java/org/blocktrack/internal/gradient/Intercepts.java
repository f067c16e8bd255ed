package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Stride;
import org.blocktrack.internal.simd.VectorKernels;

/**
 * The coordinates that no penalty or box touches: the last of each of the model's vectors.
 *
 * @param count 0 without a free intercept
 * @param period the length of one vector
 */
public record Intercepts(int count, int period) {
  public static final Intercepts NONE = new Intercepts(0, 1);

  public boolean exist() {
    return count > 0;
  }

  public int coordinate(int index) {
    return (index + 1) * period - 1;
  }

  public boolean include(int coordinate) {
    return exist() && coordinate % period == period - 1;
  }

  /** The index of the first that lies at or after a coordinate. */
  public int firstFrom(int coordinate) {
    return Math.min(count, coordinate / period);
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
