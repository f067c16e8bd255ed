package org.blocktrack.internal.simd;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.memory.Rows;

/**
 * Loops over a group of data rows, on their stored values. An instance serves one thread.
 *
 * <p>Dense kernels take several rows at a time, so the caller pads a group to a multiple of that
 * with a valid row. They read whole vectors, so at least {@link #WIDEST} finite values must lie
 * from a row's start on.
 */
public interface RowKernels {
  /** The rows that tiles take at a time. */
  int TILE_ROWS = 8;

  /** The rows that a single vector meets at a time. More would not fit the address registers. */
  int DOT_ROWS = 10;

  int MOST_ROWS = 128;
  int WIDEST = 16;

  /** The rows of a group with its padding. */
  static int padded(int count) {
    return (count + TILE_ROWS - 1) & -TILE_ROWS;
  }

  /** Names the rows that the next calls will take. */
  default void select(Rows data, int[] rows, int count) {}

  /**
   * out[r] = u·x for u the row numbered rows[r]. Where x holds a vector for each of several
   * classes, those of class c follow from c × the {@link #padded} count.
   */
  void margins(Rows data, int[] rows, int count, MemorySegment x, double[] out);

  /** out[0, length) += Σ weights[r] u[from, from + length). With classes, the range is one of x. */
  void accumulate(
      Rows data, int[] rows, int count, double[] weights, int from, int length, MemorySegment out);
}
