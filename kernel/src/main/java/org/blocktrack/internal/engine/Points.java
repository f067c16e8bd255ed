package org.blocktrack.internal.engine;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.simd.RowKernels;

/** How a gradient reads the agents' points. Reading changes nothing; agents may read at once. */
public interface Points {
  /** All of x_i. */
  MemorySegment row(int agent);

  /** out[0, length) = factor x_i[block]. */
  void block(int agent, int block, double factor, MemorySegment out);

  double coordinate(int agent, int index);

  /** out[r] = u·x_i for the stored values u of each row. */
  void margins(int agent, RowKernels kernels, Rows data, int[] rows, int count, double[] out);
}
