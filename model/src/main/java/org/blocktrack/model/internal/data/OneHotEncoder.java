package org.blocktrack.model.internal.data;

import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.blocktrack.model.internal.rows.Columns;
import org.blocktrack.model.internal.rows.Row;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.ReadLog;

/** Sets the features of one-hot columns, and counts the values that have none. */
final class OneHotEncoder {
  private final List<Map<String, Integer>> featureOf;
  private final double one;
  private final long[] unseen;
  private final String[] firstUnseen;

  OneHotEncoder(Preprocessing steps) {
    featureOf = steps.oneHot().featuresByValue(steps.features());
    one = steps.storedOne();
    unseen = new long[featureOf.size()];
    firstUnseen = new String[featureOf.size()];
  }

  /** Appends the entries to a sparse row. */
  void encode(String[] categories, Row row) {
    for (int k = 0; k < categories.length; k++) {
      Integer feature = featureOf.get(k).get(categories[k]);
      if (feature != null) {
        row.add(feature, one);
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
