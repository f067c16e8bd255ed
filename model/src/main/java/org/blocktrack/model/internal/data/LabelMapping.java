package org.blocktrack.model.internal.data;

import java.util.List;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.blocktrack.model.internal.rows.Label;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.ReadLog;

/**
 * Which of a file's labels are +1 and which -1. Class 0 is -1.
 *
 * @param oneAgainstRest whether labels in neither list are -1 too, rather than unknown
 */
public record LabelMapping(List<Label> positive, List<Label> negative, boolean oneAgainstRest)
    implements ClassLabels {
  public static final LabelMapping SIGNS =
      new LabelMapping(List.of(Label.of(1)), List.of(Label.of(-1)), false);

  public LabelMapping {
    positive = List.copyOf(positive);
    negative = List.copyOf(negative);
  }

  /** The user's choice, or else the larger of two labels: never a matter of order or counts. */
  static LabelMapping of(
      SortedMap<Label, Long> counts, List<Label> chosen, String name, ReadLog log) {
    List<Label> found = List.copyOf(counts.keySet());
    var doubts = new LabelDoubts(counts, name, log);
    String listed = doubts.listed();
    if (chosen.isEmpty() && found.size() == 2) {
      return new LabelMapping(found.subList(1, 2), found.subList(0, 1), false);
    }
    if (chosen.isEmpty()) {
      throw new BadInputException(
          "%s has %s: %s. Name those that count as +1 with --positive, %s%s"
              .formatted(
                  name,
                  MessageText.count(found.size(), "label"),
                  listed,
                  found.size() == 1
                      ? "or include rows of both classes"
                      : "fit every class with --loss softmax, choose another --label-column, or fit"
                          + " numbers with --loss squared",
                  mayHoldAName(counts)
                      ? ". If the first line names the columns, add --header"
                      : ""));
    }
    List<Label> absent = chosen.stream().filter(label -> !counts.containsKey(label)).toList();
    if (absent.size() == chosen.size()) {
      throw new BadInputException(
          "%s has no label %s; give --positive some of: %s"
              .formatted(name, MessageText.list(absent), listed));
    }
    if (!absent.isEmpty()) {
      log.warn(
          "%s has no label %s, which --positive names".formatted(name, MessageText.list(absent)));
    }
    doubts.warnOfSpellings();
    List<Label> negative = found.stream().filter(label -> !chosen.contains(label)).toList();
    if (negative.size() > 1) {
      doubts.warnOfLoneTexts(negative);
    }
    if (negative.isEmpty()) {
      log.warn(name + ": --positive names every label, so there is only one class");
    }
    return new LabelMapping(chosen.stream().distinct().sorted().toList(), negative, true);
  }

  /** Whether one label stands apart from the others, as a column's name would. */
  private static boolean mayHoldAName(SortedMap<Label, Long> counts) {
    List<Label> lone =
        counts.keySet().stream().filter(k -> counts.getOrDefault(k, 0L) == 1).toList();
    return counts.size() > 2
        && (lone.size() == 1 || lone.stream().filter(label -> !label.isNumber()).count() == 1);
  }

  @Override
  public double stored(Label label) {
    return positive.contains(label) ? 1 : -1;
  }

  @Override
  public int classOf(double stored) {
    return stored > 0 ? 1 : 0;
  }

  @Override
  public List<Label> known() {
    return Stream.concat(negative.stream(), positive.stream()).toList();
  }

  /** The file's own labels if each class has just one, else -1 and 1. */
  @Override
  public List<Label> names() {
    return (positive.size() == 1 && negative.size() == 1 ? this : SIGNS).known();
  }
}
