package org.blocktrack.internal.simd;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.Workspace;

/** Dense rows against several classes, by the loops for one. It sums as {@link Tiles} does. */
final class ClassByClass extends ClassRows {
  private final RowKernels oneClass;
  private final VectorKernels ops;
  private final MemorySegment vector;
  private final double[] ofClass = new double[MOST_ROWS + Platform.PADDING];

  ClassByClass(RowKernels oneClass, Element precision, int features, int classes, Workspace space) {
    super(classes);
    this.oneClass = oneClass;
    ops = Kernels.vectors(precision);
    vector = space.rows(1, features, precision)[0];
  }

  @Override
  public void margins(Rows data, int[] rows, int count, MemorySegment x, double[] out) {
    for (int c = 0; c < classes; c++) {
      ops.scale(vector, 0, 1, x, (long) c * data.features(), data.features());
      oneClass.margins(data, rows, count, vector, ofClass);
      System.arraycopy(ofClass, 0, out, c * RowKernels.padded(count), count);
    }
  }

  @Override
  void accumulate(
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
    for (int c = first; c < end; c++) {
      System.arraycopy(weights, c * RowKernels.padded(count), ofClass, 0, count);
      ops.clear(vector, 0, length);
      oneClass.accumulate(data, rows, count, ofClass, from, length, vector);
      long at = outAt + (long) (c - first) * length;
      ops.combine(out, at, 1, out, at, 1, vector, 0, length);
    }
  }
}
