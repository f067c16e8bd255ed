package org.blocktrack.internal.simd;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.memory.Rows;

/** Row kernels for a model that holds a vector for each of several classes. */
abstract class ClassRows implements RowKernels {
  final int classes;

  ClassRows(int classes) {
    this.classes = classes;
  }

  /** A range of x is the end of one class, some whole classes, and the start of another. */
  @Override
  public final void accumulate(
      Rows data, int[] rows, int count, double[] weights, int from, int length, MemorySegment out) {
    int n = data.features();
    for (int done = 0; done < length; ) {
      int column = (from + done) % n;
      int columns = Math.min(n - column, length - done);
      int taken = columns == n ? (length - done) / n : 1;
      int first = (from + done) / n;
      accumulate(data, rows, count, weights, first, first + taken, column, columns, out, done);
      done += taken * columns;
    }
  }

  /** For the classes [first, end), whose columns [from, from + length) follow each other in out. */
  public abstract void accumulate(
      Rows data,
      int[] rows,
      int count,
      double[] weights,
      int first,
      int end,
      int from,
      int length,
      MemorySegment out,
      int outAt);
}
