package org.blocktrack.internal.simd;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.memory.Rows;

/** The vector form of the dense kernels, which can also fill the panel that {@link Tiles} reads. */
interface PanelKernels extends DenseKernels {
  /** How many rows {@link #copyRows} takes. */
  int COPIED = 4;

  /**
   * Converts the rows from rows[r] on, each at least a vector long, to rows r and on of a panel.
   */
  void copyRows(Rows data, int[] rows, int r, MemorySegment panel, long rowBytes);
}
