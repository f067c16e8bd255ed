package org.blocktrack.model.internal.data;

import java.util.Map;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.MessageText;

/**
 * The terms on which a site takes part, which only its own operator sets.
 *
 * @param site its name
 * @param levelRows the fewest rows that may share a class or a one-hot value
 * @param rowsAWeight the fewest rows for each of the model's weights
 */
public record Consent(String site, int rows, int levelRows, double rowsAWeight) {
  void requireRows(long own) {
    if (own < rows) {
      throw new BadInputException(
              "this site has %s, and sums over so few would reveal them; to take part all the same, lower --min-rows"
                  .formatted(MessageText.count(own, "good row")))
          .inPublic("it has too few rows");
    }
  }

  void requireCommon(String column, Map<String, Long> rowsByValue) {
    rowsByValue.forEach(
        (value, count) -> {
          if (count < levelRows) {
            throw new BadInputException(
                    "%s has the value %s in only %s, which the other sites could then read; merge it with another value, or consent with --min-level-rows %s"
                        .formatted(
                            column,
                            MessageText.quote(value),
                            MessageText.count(count, "row"),
                            count))
                .inPublic("too few of its rows share some value of " + column);
          }
        });
  }

  void requireHidden(long own, long weights) {
    if (own < rowsAWeight * (double) weights) {
      throw new BadInputException(
              "the model has %s, and this site's %s may not hide behind so many sums; use fewer columns, or consent with a lower --min-rows-per-weight"
                  .formatted(MessageText.count(weights, "weight"), MessageText.count(own, "row")))
          .inPublic("the model has more weights than its rows can hide");
    }
  }
}
