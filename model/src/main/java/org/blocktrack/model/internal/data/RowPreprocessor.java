package org.blocktrack.model.internal.data;

import java.util.Arrays;
import org.blocktrack.model.internal.rows.Row;

/** Applies the preprocessing to rows as they are read. */
final class RowPreprocessor {
  private final Preprocessing steps;
  private final boolean sparseSource;
  private final int base;
  private final OneHotEncoder encoder;
  private final int interceptIndex;
  private final Row spread = new Row();
  private long ignored;

  RowPreprocessor(Preprocessing steps, boolean sparseSource, int base) {
    this.steps = steps;
    this.sparseSource = sparseSource;
    this.base = base;
    encoder = new OneHotEncoder(steps);
    interceptIndex = steps.width() - 1;
  }

  boolean givesSparseRows() {
    return keepsNumbersSparse() || steps.hasOneHot();
  }

  private boolean keepsNumbersSparse() {
    return sparseSource && !steps.centers();
  }

  /** The most entries that rows can have which were read with so many. */
  long entries(long rows, long read) {
    return (keepsNumbersSparse() ? read : rows * steps.features()) + rows * steps.addedOnes();
  }

  OneHotEncoder encoder() {
    return encoder;
  }

  /** The entries that were left out because the model has no weight for them. */
  long ignored() {
    return ignored;
  }

  /** Changes the row in place, or returns another that is valid until the next call. */
  Row apply(Row read) {
    if (sparseSource) {
      rebase(read);
    }
    double[] fills = steps.fills();
    for (int k = 0; fills != null && k < read.size; k++) {
      if (Double.isNaN(read.values[k])) {
        read.values[k] = fills[sparseSource ? read.indices[k] : k];
      }
    }
    boolean sparse = keepsNumbersSparse();
    Row row = sparseSource && !sparse ? spread(read) : read;

    for (int k = 0; steps.standardization() != null && k < row.size; k++) {
      row.values[k] = steps.stored(sparse ? row.indices[k] : k, row.values[k]);
    }
    if (!sparse && givesSparseRows()) {
      row.listIndices();
    }
    encoder.encode(read.categories, row);
    if (steps.intercept()) {
      row.add(interceptIndex, steps.storedOne());
    }
    return row;
  }

  private void rebase(Row row) {
    for (int k = 0; k < row.size; k++) {
      row.indices[k] -= base;
    }
    for (; row.size > 0 && row.indices[row.size - 1] >= steps.features(); row.size--) {
      ignored++;
    }
  }

  private Row spread(Row row) {
    spread.resize(steps.features());
    Arrays.fill(spread.values, 0);
    for (int k = 0; k < row.size; k++) {
      spread.values[row.indices[k]] = row.values[k];
    }
    return spread;
  }
}
