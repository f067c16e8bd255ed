package org.blocktrack.model.internal.data;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.blocktrack.model.internal.rows.Columns;
import org.blocktrack.model.internal.rows.Label;
import org.blocktrack.model.internal.rows.NonNumericCells;
import org.blocktrack.model.internal.text.Lookalikes;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.NumberStyle;
import org.blocktrack.model.internal.text.ReadLog;

/**
 * The features that stand for the values of a table's one-hot columns. They follow the numeric
 * features, and are 0 or 1 whatever the scaling.
 *
 * @param values for each column, its values in the order of their features
 */
public record OneHot(List<List<String>> values) {
  public static final OneHot NONE = new OneHot(List.of());

  /** In fewer rows, any column may have a new value on most of them. */
  private static final int FEWEST_ROWS_TO_JUDGE = 20;

  private static final int FEW_CODES = 10;
  private static final Pattern ORNAMENTS = Pattern.compile("[%\\p{Sc}]|^\\(|\\)$");

  public OneHot {
    values = values.stream().map(List::copyOf).toList();
  }

  /**
   * Orders what a training set holds as labels are ordered, so that the rows' order is no matter.
   */
  static OneHot of(RowStatistics found, String name, boolean usualMarks, ReadLog log) {
    Columns columns = found.form().columns();
    if (columns == null || columns.oneHot().isEmpty()) {
      return NONE;
    }
    var oneHot = new OneHot(found.categories().stream().map(OneHot::sorted).toList());
    List<String> parts = new ArrayList<>();
    for (int k = 0; k < oneHot.columns(); k++) {
      int column = columns.oneHot().get(k);
      List<String> values = oneHot.values.get(k);
      warnOfFalseCategories(values, name + ": " + columns.describe(column), usualMarks, log);
      parts.add(columns.describe(column) + " with " + MessageText.count(values.size(), "value"));
      if (found.rows() >= FEWEST_ROWS_TO_JUDGE && 2L * values.size() > found.rows()) {
        log.warn(
            "%s: %s in %s, too many to learn from; if it names the rows, add --drop %s"
                .formatted(
                    name, parts.getLast(), MessageText.count(found.rows(), "row"), column + 1));
      } else {
        warnOfSpellings(values, name + ": " + columns.describe(column), log);
      }
    }
    log.fact(
        MessageText.count(oneHot.features(), "one-hot feature") + ": " + MessageText.list(parts));
    return oneHot;
  }

  private static void warnOfFalseCategories(
      List<String> values, String column, boolean usualMarks, ReadLog log) {
    List<String> marks =
        values.stream()
            .filter(k -> !k.isEmpty() && NonNumericCells.isUsualMark(k))
            .map(MessageText::quote)
            .toList();
    if (usualMarks && !marks.isEmpty()) {
      log.warn(
          "%s has %s, which got a feature like any other value; if it means missing, name it in --na-values"
              .formatted(column, MessageText.list(marks)));
    }
    List<String> words = words(values);
    List<String> amounts = words.stream().filter(OneHot::isAnAmount).toList();
    if (2 * amounts.size() > words.size()) {
      log.warn(
          "%s has values such as %s, which look like numbers, and each got a feature; save them as plain numbers if they are a quantity"
              .formatted(column, MessageText.quote(amounts.getFirst())));
    }
  }

  private static List<String> words(List<String> values) {
    return values.stream()
        .filter(k -> !NumberStyle.isNumber(k) && !NonNumericCells.isGap(k))
        .toList();
  }

  /** Such as 5.5%, $20, or an accountant's (0.23). */
  private static boolean isAnAmount(String text) {
    return NumberStyle.isNumber(ORNAMENTS.matcher(text).replaceAll("").strip());
  }

  private static void warnOfSpellings(List<String> values, String column, ReadLog log) {
    List<String> alike = Lookalikes.pairsIn(values);
    if (!alike.isEmpty()) {
      log.warn(
          "%s has the values %s, which count as different; spell them alike if they are not"
              .formatted(column, MessageText.list(alike)));
    }
    List<String> words = words(values);
    if (!words.isEmpty() && values.size() - words.size() > FEW_CODES) {
      log.warn(
          "%s has texts such as %s among many numbers, and each value got a feature; correct them if it holds a quantity"
              .formatted(column, MessageText.quote(words.getFirst())));
    }
  }

  private static List<String> sorted(Set<String> values) {
    return values.stream()
        .map(value -> Map.entry(Label.parse(value), value))
        .sorted(Map.Entry.<Label, String>comparingByKey().thenComparing(Map.Entry::getValue))
        .map(Map.Entry::getValue)
        .toList();
  }

  public int columns() {
    return values.size();
  }

  public int features() {
    int features = 0;
    for (List<String> column : values) {
      features += column.size();
    }
    return features;
  }

  /** For each column, the feature of each value. */
  public List<Map<String, Integer>> featuresByValue(int first) {
    List<Map<String, Integer>> featureOf = new ArrayList<>();
    int feature = first;
    for (List<String> column : values) {
      featureOf.add(HashMap.newHashMap(column.size()));
      for (String value : column) {
        featureOf.getLast().put(value, feature++);
      }
    }
    return featureOf;
  }

  /** For each column, the feature of its first value in byte order. */
  public int[] references(int first) {
    Comparator<String> byBytes =
        Comparator.comparing(
            value -> value.getBytes(StandardCharsets.UTF_8), Arrays::compareUnsigned);
    return featuresByValue(first).stream()
        .mapToInt(
            column ->
                Collections.min(column.entrySet(), Map.Entry.comparingByKey(byBytes)).getValue())
        .toArray();
  }
}
