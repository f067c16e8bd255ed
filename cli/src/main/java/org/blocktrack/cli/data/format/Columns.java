package org.blocktrack.cli.data.format;

import java.util.List;
import java.util.stream.IntStream;
import org.blocktrack.cli.data.input.MessageText;

/**
 * The roles of a table's columns, which count from 0.
 *
 * @param names one a column, or empty if there was no header
 * @param label the label's column, or {@link #NO_LABEL}
 * @param features the column of each feature, in the order of the weights
 */
public record Columns(int count, List<String> names, int label, List<Integer> features) {
  public static final int NO_LABEL = -1;

  public Columns {
    names = List.copyOf(names);
    features = List.copyOf(features);
    if ((!names.isEmpty() && names.size() != count)
        || label < NO_LABEL
        || label >= count
        || features.stream().anyMatch(column -> column < 0 || column >= count)) {
      throw new IllegalArgumentException("the columns do not fit their count of " + count);
    }
  }

  /** Every column that is neither the label nor dropped is a feature. */
  static Columns of(int count, List<String> names, int label, List<Integer> dropped) {
    List<Integer> features =
        IntStream.range(0, count).filter(k -> k != label && !dropped.contains(k)).boxed().toList();
    return new Columns(count, names, label, features);
  }

  /** The same roles with so many more columns in front, or fewer if that is negative. */
  Columns shifted(int by, List<String> otherNames) {
    return new Columns(
        count + by,
        otherNames,
        label == NO_LABEL ? NO_LABEL : label + by,
        features.stream().map(column -> column + by).toList());
  }

  boolean uses(int column) {
    return column == label || features.contains(column);
  }

  /** A column as users count and name it. */
  String describe(int column) {
    boolean named = !names.isEmpty() && !names.get(column).isEmpty();
    return "column "
        + (column + 1)
        + (named ? " (" + MessageText.quote(names.get(column)) + ")" : "");
  }
}
