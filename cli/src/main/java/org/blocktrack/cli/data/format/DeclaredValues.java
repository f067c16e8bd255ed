package org.blocktrack.cli.data.format;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.blocktrack.model.internal.rows.BadRowException;
import org.blocktrack.model.internal.rows.Columns;
import org.blocktrack.model.internal.rows.Label;
import org.blocktrack.model.internal.text.MessageText;

/** The values that an ARFF header allows a nominal attribute. */
final class DeclaredValues {
  private final Set<String> texts;

  /** How many of them mean each label. */
  private final Map<Label, Integer> spellings = new HashMap<>();

  DeclaredValues(List<String> declared) {
    texts = new LinkedHashSet<>(declared);
    texts.forEach(text -> spellings.merge(Label.parse(text), 1, Integer::sum));
  }

  /** A number may be spelled in another way, as long as it is clear which one is meant. */
  void require(Columns columns, int column, String text) throws BadRowException {
    if (!texts.contains(text) && spellings.getOrDefault(Label.parse(text), 0) != 1) {
      throw new BadRowException(
          "%s is %s, and the header declares only %s; correct it, declare it"
              .formatted(
                  columns.describe(column), MessageText.quote(text), MessageText.list(texts)));
    }
  }

  /** Whether another value is the same number, as with 1.1 and 1.10. */
  boolean hasATwin(String text) {
    return spellings.size() < texts.size() && spellings.getOrDefault(Label.parse(text), 0) > 1;
  }
}
