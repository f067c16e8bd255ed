package org.blocktrack.internal.simd;

import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Rows;

/** Makes the kernels for a precision and a stored type. */
public final class Kernels {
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
    return (margins, labels, count, scale, weight) ->
        (handover.vectors(Loop.SLOPES, count) ? simd : plain)
            .slopes(margins, labels, count, scale, weight);
  }

  public static RowKernels rows(Element precision, Rows data) {
    if (!data.sparse()) {
      return new DenseRows(new Variant(precision, data.element(), Direct.canSlice(data.values())));
    }
    boolean unconfined = data.segments().stream().allMatch(Direct::isUnconfined);
    return new Variant(precision, data.element(), unconfined).sparse(data.allOnes());
  }

  public static DenseKernels dense(Element precision, Element stored) {
    return new DenseRows(new Variant(precision, stored, true));
  }
}
