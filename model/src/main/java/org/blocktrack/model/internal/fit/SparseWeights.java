package org.blocktrack.model.internal.fit;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import java.util.stream.IntStream;
import org.blocktrack.model.internal.rows.TableRows;
import org.blocktrack.model.internal.text.Limits;
import org.jspecify.annotations.Nullable;

/** The weights of a model file that are not 0, with their places from 0. */
record SparseWeights(
    @JsonSetter(nulls = Nulls.FAIL) int[] indices,
    @JsonSetter(nulls = Nulls.FAIL) double[] values) {
  /** Fewer weights take too little room to give up the plain list, which every release reads. */
  private static final int MANY = 10_000;

  private static final int ONE_IN = 10;

  static @Nullable SparseWeights ifFarSmaller(double[] weights) {
    int[] indices = IntStream.range(0, weights.length).filter(j -> weights[j] != 0).toArray();
    return weights.length < MANY || indices.length > weights.length / ONE_IN
        ? null
        : new SparseWeights(indices, IntStream.of(indices).mapToDouble(j -> weights[j]).toArray());
  }

  double[] spread(long count) {
    if (count > Limits.FEATURES
        || !TableRows.isSparseRow(indices, values)
        || IntStream.of(indices).anyMatch(j -> j >= count)) {
      throw new IllegalArgumentException("'sparseWeights' is not valid");
    }
    double[] weights = new double[(int) count];
    for (int k = 0; k < indices.length; k++) {
      weights[indices[k]] = values[k];
    }
    return weights;
  }
}
