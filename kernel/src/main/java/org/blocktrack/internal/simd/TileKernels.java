package org.blocktrack.internal.simd;

import java.lang.foreign.MemorySegment;

/**
 * Products of a group of dense rows with several classes, a tile of sums in registers at a time.
 * The rows hold numbers of the kernel's own precision, and at least {@link #STRIP} vectors of them.
 * A class past the last repeats the last. An instance serves one thread.
 */
interface TileKernels {
  /** Twenty sums need the 32 registers of AVX-512 or ARM. */
  int STRIP = Platform.BITS == 256 ? 2 : 4;

  int CLASSES = 5;

  /** Names the group: the byte at which each row starts in the values, and the rows' length. */
  void select(MemorySegment values, long[] starts, int count, int length);

  /** The margins of {@link #STRIP} rows from this one on, for the classes from the first on. */
  void margins(int row, MemorySegment x, int first, int last, double[] out);

  /** Adds the columns [from, from + length) for those classes, which follow each other in out. */
  void accumulate(
      double[] weights, int first, int last, int from, int length, MemorySegment out, long outAt);
}
