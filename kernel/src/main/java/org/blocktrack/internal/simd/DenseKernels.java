package org.blocktrack.internal.simd;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.memory.Rows;

/** Row kernels that can also convert a run of stored values to their own precision. */
public interface DenseKernels extends RowKernels {
  /** How many rows {@link #copyRows} takes. */
  int COPIED = 4;

  /**
   * Converts the rows from rows[r] on, each at least a vector long, to rows r and on of a panel.
   * Only the vector form has use for that.
   */
  default void copyRows(Rows data, int[] rows, int r, MemorySegment panel, long rowBytes) {
    throw new UnsupportedOperationException();
  }

  /** out += factor values. Any thread may call this. */
  void addConverted(
      MemorySegment out,
      long outAt,
      double factor,
      MemorySegment values,
      long valuesAt,
      int length);

  /**
   * p·q for two runs of stored values, by a kernel of double precision. Any thread may call this.
   */
  double dot(MemorySegment p, MemorySegment q, int length);
}
