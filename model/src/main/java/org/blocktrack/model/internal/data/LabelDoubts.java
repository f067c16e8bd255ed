package org.blocktrack.model.internal.data;

import java.util.List;
import java.util.SortedMap;
import org.blocktrack.model.internal.rows.Label;
import org.blocktrack.model.internal.text.Lookalikes;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.ReadLog;

/**
 * Warnings of labels that may not be the classes that the user means.
 *
 * @param counts the rows of each label
 */
record LabelDoubts(SortedMap<Label, Long> counts, String name, ReadLog log) {
  private static final int FEW_CLASSES = 10;

  /** The labels with their counts. */
  String listed() {
    return MessageText.list(
        counts.keySet().stream().map(k -> k + " (" + counts.get(k) + ")").toList());
  }

  void warnOfSpellings() {
    if (counts.firstKey().isNumber()
        && counts.keySet().stream()
            .anyMatch(label -> !label.isNumber() && !label.isSpelledNumber())) {
      log.warn(name + " has both numbers and texts as labels: " + listed());
    }
    List<String> alike = Lookalikes.pairsIn(counts.keySet().stream().map(Label::toString).toList());
    if (!alike.isEmpty()) {
      log.warn(
          "%s has the labels %s, which count as different; spell them alike if they are not"
              .formatted(name, MessageText.list(alike)));
    }
  }

  void warnOfLoneTexts(List<Label> among) {
    List<Label> lone =
        among.stream()
            .filter(k -> !k.isNumber() && !k.isSpelledNumber() && counts.getOrDefault(k, 0L) == 1)
            .toList();
    if (!lone.isEmpty()) {
      log.warn(
          "%s has the label %s on one row only; mend it if it is a typo, or add --header if it names the column"
              .formatted(name, MessageText.list(lone)));
    }
  }

  /** Many labels with few rows each, or with fractions, are more likely numbers to fit. */
  void warnOfMeasurements() {
    long rows = counts.values().stream().mapToLong(Long::longValue).sum();
    boolean fractions = counts.keySet().stream().anyMatch(k -> k.isNumber() && k.value() % 1 != 0);
    if (counts.size() > FEW_CLASSES && (fractions || 2L * counts.size() > rows)) {
      log.warn(
          "%s has %s in %s, and each is a class; check --label-column, or fit numbers with --loss squared"
              .formatted(
                  name,
                  MessageText.count(counts.size(), "different label"),
                  MessageText.count(rows, "row")));
    }
  }
}
