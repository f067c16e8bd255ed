package org.blocktrack.internal.simd;

import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Rows;

/** Picks the generated kernel class for a precision, a stored type and this JVM's backend. */
public final class Kernels {
  private static final boolean SIMD = Platform.BITS > 0;

  private Kernels() {}

  public static VectorKernels vectors(Element precision) {
    if (precision == Element.FLOAT) {
      return SIMD ? new FloatVectorsSimd() : new FloatVectorsScalar();
    }
    return SIMD ? new DoubleVectorsSimd() : new DoubleVectorsScalar();
  }

  public static LogisticKernel logistic() {
    return SIMD ? new DoubleLogisticSimd() : new DoubleLogisticScalar();
  }

  public static RowKernels rows(Element precision, Rows data) {
    if (!data.sparse()) {
      return dense(precision, data.element());
    }
    boolean single = precision == Element.FLOAT;
    return switch (data.element()) {
      case UNSIGNED_BYTE -> single ? new FloatSparseRowsOfBytes() : new DoubleSparseRowsOfBytes();
      case FLOAT -> single ? new FloatSparseRowsOfFloats() : new DoubleSparseRowsOfFloats();
      case DOUBLE -> single ? new FloatSparseRowsOfDoubles() : new DoubleSparseRowsOfDoubles();
    };
  }

  public static DenseKernels dense(Element precision, Element stored) {
    if (precision == Element.FLOAT) {
      return switch (stored) {
        case UNSIGNED_BYTE ->
            SIMD ? new FloatDenseRowsOfBytesSimd() : new FloatDenseRowsOfBytesScalar();
        case FLOAT -> SIMD ? new FloatDenseRowsOfFloatsSimd() : new FloatDenseRowsOfFloatsScalar();
        // Narrowing needs half-width float vectors, and beside full ones C2 boxes them.
        case DOUBLE -> new FloatDenseRowsOfDoublesScalar();
      };
    }
    return switch (stored) {
      // C2 cannot widen bytes to only two lanes, and would box every vector.
      case UNSIGNED_BYTE ->
          Platform.BITS > 128
              ? new DoubleDenseRowsOfBytesSimd()
              : new DoubleDenseRowsOfBytesScalar();
      case FLOAT -> SIMD ? new DoubleDenseRowsOfFloatsSimd() : new DoubleDenseRowsOfFloatsScalar();
      case DOUBLE ->
          SIMD ? new DoubleDenseRowsOfDoublesSimd() : new DoubleDenseRowsOfDoublesScalar();
    };
  }
}
