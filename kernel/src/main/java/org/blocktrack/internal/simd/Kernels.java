package org.blocktrack.internal.simd;

import java.util.stream.IntStream;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.Workspace;

/** Makes the kernels for a precision and a stored type. */
public final class Kernels {
  /** The rows of a group that has been copied. Nothing may change it. */
  public static final int[] IN_ORDER = IntStream.range(0, RowKernels.MOST_ROWS).toArray();

  /** With several classes, a group of dense rows should stay in the second-level cache. */
  private static final int GROUP_BYTES = 420 << 10;

  private static final int GROUP_MARGINS = 1 << 12;

  private Kernels() {}

  /** For a solver's own memory. */
  public static VectorKernels vectors(Element precision) {
    return new VectorKernels(new Variant(precision, precision, true));
  }

  /** For any native segments. */
  public static VectorKernels generalVectors(Element precision) {
    return new VectorKernels(new Variant(precision, precision, false));
  }

  public static LogisticKernel logistic() {
    LogisticKernel plain = new PlainLogistic();
    LogisticKernel simd = Platform.BITS > 0 ? new DoubleSimdLogistic() : plain;
    Handover handover = Handover.of(new Variant(Element.DOUBLE, Element.DOUBLE, true));
    return new LogisticKernel() {
      @Override
      public boolean slopes(
          double[] margins, double[] labels, int count, double scale, double weight) {
        return (handover.vectors(Loop.SLOPES, count) ? simd : plain)
            .slopes(margins, labels, count, scale, weight);
      }

      @Override
      public boolean probabilities(
          double[] margins, int classes, int count, double scale, double weight) {
        return (handover.vectors(Loop.PROBABILITIES, (long) count * classes) ? simd : plain)
            .probabilities(margins, classes, count, scale, weight);
      }
    };
  }

  /** For groups of at most so many rows, each with a margin for so many classes. */
  public static RowKernels rows(
      Element precision, Rows data, int classes, int capacity, Workspace space) {
    if (!data.sparse()) {
      Variant variant = new Variant(precision, data.element(), Direct.canSlice(data.values()));
      return classes == 1
          ? new DenseRows(variant)
          : DenseClassRows.of(variant, data.features(), classes, capacity, space);
    }
    boolean unconfined = data.segments().stream().allMatch(Direct::isUnconfined);
    SparseKernels sparse =
        new Variant(precision, data.element(), unconfined).sparse(data.allOnes());
    return classes == 1 ? sparse : new SparseClassRows(sparse, classes);
  }

  /** About how many rows a group with several classes should have. */
  public static long rowsInCache(Element precision, Rows data, int classes) {
    long byRows =
        data.sparse() ? Long.MAX_VALUE : GROUP_BYTES / ((long) data.features() * precision.bytes());
    return Math.min(byRows, Math.max(RowKernels.MOST_ROWS / 4, GROUP_MARGINS / classes));
  }

  public static DenseKernels dense(Element precision, Element stored) {
    return new DenseRows(new Variant(precision, stored, true));
  }
}
