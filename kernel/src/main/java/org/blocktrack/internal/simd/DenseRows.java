package org.blocktrack.internal.simd;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.memory.Rows;

/** The loops on dense rows of one type, each in the form that is the faster just now. */
final class DenseRows implements DenseKernels {
  private final DenseKernels plain;
  private final DenseKernels simd;
  private final Handover handover;
  private final int lanes;

  DenseRows(Variant variant) {
    plain = variant.plainDense();
    simd = Platform.BITS > 0 ? variant.simdDense() : plain;
    handover = Handover.of(variant);
    lanes = variant.lanes();
  }

  private DenseKernels form(Loop loop, int rows, int length) {
    return length <= Platform.LONGEST_RUN && handover.vectors(loop, (long) rows * (length + lanes))
        ? simd
        : plain;
  }

  @Override
  public void margins(Rows data, int[] rows, int count, MemorySegment x, double[] out) {
    form(Loop.MARGINS, count, data.features()).margins(data, rows, count, x, out);
  }

  @Override
  public void accumulate(
      Rows data, int[] rows, int count, double[] weights, int from, int length, MemorySegment out) {
    (data.features() > Platform.LONGEST_RUN ? plain : form(Loop.ACCUMULATE, count, length))
        .accumulate(data, rows, count, weights, from, length, out);
  }

  @Override
  public void addConverted(
      MemorySegment out,
      long outAt,
      double factor,
      MemorySegment values,
      long valuesAt,
      int length) {
    (length < lanes ? plain : form(Loop.CONVERT, 1, length))
        .addConverted(out, outAt, factor, values, valuesAt, length);
  }

  @Override
  public double dot(MemorySegment p, MemorySegment q, int length) {
    return (length < lanes ? plain : form(Loop.DOT, 1, length)).dot(p, q, length);
  }
}
