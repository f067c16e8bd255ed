package org.blocktrack.internal.simd;

import org.blocktrack.internal.memory.Element;

/**
 * One of the generated forms of the loops.
 *
 * @param direct whether it is for the segments that {@link Direct} describes, or for any
 */
record Variant(Element precision, Element stored, boolean direct) {
  int lanes() {
    return Platform.lanes(Math.max(precision.bytes(), stored.bytes()));
  }

  private boolean single() {
    return precision == Element.FLOAT;
  }

  VectorLoops plainVectors() {
    return single() ? new FloatPlainVectors() : new DoublePlainVectors();
  }

  VectorLoops simdVectors() {
    if (direct) {
      return single() ? new FloatSimdVectors() : new DoubleSimdVectors();
    }
    return single() ? new FloatSimdVectorsGeneral() : new DoubleSimdVectorsGeneral();
  }

  DenseKernels plainDense() {
    return switch (stored) {
      case UNSIGNED_BYTE ->
          single() ? new FloatPlainDenseRowsOfBytes() : new DoublePlainDenseRowsOfBytes();
      case FLOAT ->
          single() ? new FloatPlainDenseRowsOfFloats() : new DoublePlainDenseRowsOfFloats();
      case DOUBLE ->
          single() ? new FloatPlainDenseRowsOfDoubles() : new DoublePlainDenseRowsOfDoubles();
    };
  }

  PanelKernels simdDense() {
    if (direct) {
      return switch (stored) {
        case UNSIGNED_BYTE ->
            single() ? new FloatSimdDenseRowsOfBytes() : new DoubleSimdDenseRowsOfBytes();
        case FLOAT ->
            single() ? new FloatSimdDenseRowsOfFloats() : new DoubleSimdDenseRowsOfFloats();
        case DOUBLE ->
            single() ? new FloatSimdDenseRowsOfDoubles() : new DoubleSimdDenseRowsOfDoubles();
      };
    }
    return switch (stored) {
      case UNSIGNED_BYTE ->
          single()
              ? new FloatSimdDenseRowsOfBytesGeneral()
              : new DoubleSimdDenseRowsOfBytesGeneral();
      case FLOAT ->
          single()
              ? new FloatSimdDenseRowsOfFloatsGeneral()
              : new DoubleSimdDenseRowsOfFloatsGeneral();
      case DOUBLE ->
          single()
              ? new FloatSimdDenseRowsOfDoublesGeneral()
              : new DoubleSimdDenseRowsOfDoublesGeneral();
    };
  }

  TileKernels tiles() {
    return single() ? new FloatSimdTiles() : new DoubleSimdTiles();
  }

  SparseKernels sparse(boolean allOnes) {
    return direct ? directSparse(allOnes) : generalSparse(allOnes);
  }

  private SparseKernels generalSparse(boolean allOnes) {
    if (allOnes) {
      return single() ? new FloatSparseRowsOfOnesGeneral() : new DoubleSparseRowsOfOnesGeneral();
    }
    return switch (stored) {
      case UNSIGNED_BYTE ->
          single() ? new FloatSparseRowsOfBytesGeneral() : new DoubleSparseRowsOfBytesGeneral();
      case FLOAT ->
          single() ? new FloatSparseRowsOfFloatsGeneral() : new DoubleSparseRowsOfFloatsGeneral();
      case DOUBLE ->
          single() ? new FloatSparseRowsOfDoublesGeneral() : new DoubleSparseRowsOfDoublesGeneral();
    };
  }

  private SparseKernels directSparse(boolean allOnes) {
    if (allOnes) {
      return single() ? new FloatSparseRowsOfOnes() : new DoubleSparseRowsOfOnes();
    }
    return switch (stored) {
      case UNSIGNED_BYTE -> single() ? new FloatSparseRowsOfBytes() : new DoubleSparseRowsOfBytes();
      case FLOAT -> single() ? new FloatSparseRowsOfFloats() : new DoubleSparseRowsOfFloats();
      case DOUBLE -> single() ? new FloatSparseRowsOfDoubles() : new DoubleSparseRowsOfDoubles();
    };
  }
}
