package org.blocktrack.internal.simd;

import java.lang.foreign.MemorySegment;

/** Row kernels that can also convert a run of stored values to their own precision. */
public interface DenseKernels extends RowKernels {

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
