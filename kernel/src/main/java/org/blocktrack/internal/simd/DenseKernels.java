package org.blocktrack.internal.simd;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.memory.Rows;

/** Row kernels on dense rows, which can also keep the logistic loss in their own precision. */
public interface DenseKernels extends RowKernels {
  /**
   * Finds the margins at x, and accumulates the rows by weight × the loss's slopes. False if a
   * margin was not finite.
   *
   * @param labelled the rows whose labels to take, which differ if the data are copies
   */
  boolean addLogistic(
      Rows data,
      int[] rows,
      int count,
      int[] labelled,
      MemorySegment x,
      double weight,
      int from,
      int length,
      MemorySegment out);
}
