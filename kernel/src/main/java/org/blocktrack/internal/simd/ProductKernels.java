package org.blocktrack.internal.simd;

import java.lang.foreign.MemorySegment;

/** Sums the outer products uuᵀ of rows, a group at a time. An instance serves one thread. */
public interface ProductKernels {
  /** The most rows of a group. */
  int ROWS = 96;

  /** Sets how many features a row has, at most as many as at first. The sums must be 0. */
  void resize(int features);

  /** Makes these numbers, in the kernels' precision, row r of the group. */
  void put(int r, MemorySegment row);

  /** The same for the first so many entries, with 0 in the other columns. */
  void put(int r, int[] columns, double[] values, int entries);

  /** Adds the first so many rows to the sums. */
  void addGroup(int count);

  /** Adds a feature's row of the sums, from the diagonal on, to the doubles. */
  void addRowTo(int feature, MemorySegment doubles, long at);

  /** Sets the sums to 0. */
  void clear();
}
