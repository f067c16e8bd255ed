package org.blocktrack.model.internal.data;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.blocktrack.model.internal.rows.Columns;
import org.blocktrack.model.internal.rows.Row;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.ReadLog;

/** Applies the preprocessing to rows as they are read. */
final class RowPreprocessor {
  private final Preprocessing steps;
  private final boolean sparseSource;
  private final int base;
  private final List<Map<String, Integer>> featureOf;
  private final long[] unseen;
  private final String[] firstUnseen;

  private final int interceptIndex;

  /** The feature of each one-hot column that stays 0, so that its weight does too. */
  private final int[] silent;

  private final Row spread = new Row();
  private long ignored;

  RowPreprocessor(Preprocessing steps, boolean sparseSource, int base, boolean references) {
    silent = references ? steps.oneHot().references(steps.features()) : new int[0];
    this.steps = steps;
    this.sparseSource = sparseSource;
    this.base = base;
    interceptIndex = steps.width() - 1;
    featureOf = steps.oneHot().featuresByValue(steps.features());
    unseen = new long[featureOf.size()];
    firstUnseen = new String[featureOf.size()];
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
    encode(read.categories, row);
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

  /** Appends the one-hot entries to a sparse row. */
  private void encode(String[] categories, Row row) {
    for (int k = 0; k < categories.length; k++) {
      Integer feature = featureOf.get(k).get(categories[k]);
      if (feature != null) {
        if (silent.length == 0 || silent[k] != feature) {
          row.add(feature, steps.storedOne());
        }
      } else if (unseen[k]++ == 0) {
        firstUnseen[k] = categories[k];
      }
    }
  }

  /** The cells so far whose value training did not have. */
  long unseen() {
    return LongStream.of(unseen).sum();
  }

  void warnOfUnseen(String name, Columns columns, ReadLog log) {
    for (int k = 0; k < unseen.length; k++) {
      if (unseen[k] > 0) {
        log.warn(
            "%s: %s has %s, first %s; a value that training did not have sets no feature"
                .formatted(
                    name,
                    columns.describe(columns.oneHot().get(k)),
                    MessageText.count(unseen[k], "unseen value"),
                    MessageText.quote(firstUnseen[k])));
      }
    }
  }
}
