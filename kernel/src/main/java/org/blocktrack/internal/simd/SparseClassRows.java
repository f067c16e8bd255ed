package org.blocktrack.internal.simd;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.memory.Rows;

/** Sparse rows against several classes, a few classes at a time. */
final class SparseClassRows extends ClassRows {
  private final SparseKernels kernels;

  SparseClassRows(SparseKernels kernels, int classes) {
    super(classes);
    this.kernels = kernels;
  }

  @Override
  public void select(Rows data, int[] rows, int count) {
    kernels.select(data, rows, count);
  }

  @Override
  public void margins(Rows data, int[] rows, int count, MemorySegment x, double[] out) {
    for (int first = 0; first < classes; first += SparseKernels.CLASSES) {
      kernels.margins(data, count, x, first, classes - 1, out);
    }
  }

  @Override
  public void accumulate(
      Rows data,
      int[] rows,
      int count,
      double[] weights,
      int first,
      int end,
      int from,
      int length,
      MemorySegment out,
      int outAt) {
    if (length < data.features()) {
      kernels.accumulateBlock(data, count, weights, first, from, length, out, outAt);
      return;
    }
    for (int c = first; c < end; c += SparseKernels.CLASSES) {
      kernels.accumulate(
          data, count, weights, c, end - 1, out, outAt + (long) (c - first) * length);
    }
  }
}
