package org.blocktrack.internal.simd;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.memory.Rows;

/**
 * Row kernels on sparse rows, which can also take the selected rows for several classes at once.
 */
interface SparseKernels extends RowKernels {
  /** How many classes stay in registers while a row is read. */
  int CLASSES = 4;

  /** The first entry of a selected row. */
  long start(int r);

  /** How many entries it has. */
  int entries(int r);

  /** The margins of up to {@link #CLASSES} classes from the first on, and none past the last. */
  void margins(Rows data, int count, MemorySegment x, int first, int last, double[] out);

  /** Adds to the whole vectors of those classes, of which the first starts at outAt. */
  void accumulate(
      Rows data, int count, double[] weights, int first, int last, MemorySegment out, long outAt);

  /** Adds to the columns [from, from + length) of one class, which start at outAt. */
  void accumulateBlock(
      Rows data,
      int count,
      double[] weights,
      int ofClass,
      int from,
      int length,
      MemorySegment out,
      long outAt);
}
