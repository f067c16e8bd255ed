package org.blocktrack.model.internal.rows;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.model.internal.text.MessageText;

/**
 * The roles of a table's columns, which count from 0.
 *
 * @param names one a column, or empty if there was no header
 * @param label the label's column, or {@link #NO_LABEL}
 * @param features the column of each numeric feature, in the order of the weights
 * @param oneHot the columns whose values each get a feature, in the order of the weights
 * @param weight the column of the rows' weights, or {@link #NO_WEIGHT}
 */
public record Columns(
    int count,
    List<String> names,
    int label,
    List<Integer> features,
    List<Integer> oneHot,
    int weight,
    Offset offset) {
  public static final int NO_LABEL = -1;
  public static final int NO_WEIGHT = -1;

  public Columns {
    names = List.copyOf(names);
    features = List.copyOf(features);
    oneHot = List.copyOf(oneHot);
    if ((!names.isEmpty() && names.size() != count)
        || Math.min(label, weight) < NO_LABEL
        || Math.max(Math.max(label, weight), offset.column()) >= count
        || Stream.concat(features.stream(), oneHot.stream())
            .anyMatch(column -> column < 0 || column >= count)) {
      throw new IllegalArgumentException("the columns do not fit their count of " + count);
    }
  }

  /** Every column that is neither the label nor dropped is a numeric feature. */
  public static Columns of(int count, List<String> names, int label, List<Integer> dropped) {
    List<Integer> features =
        IntStream.range(0, count).filter(k -> k != label && !dropped.contains(k)).boxed().toList();
    return new Columns(count, names, label, features, List.of(), NO_WEIGHT, Offset.NONE);
  }

  /** Makes one-hot columns of those numeric features that are among the given columns. */
  public Columns withOneHot(Collection<Integer> columns) {
    return columns.isEmpty()
        ? this
        : new Columns(
            count,
            names,
            label,
            features.stream().filter(column -> !columns.contains(column)).toList(),
            features.stream().filter(columns::contains).toList(),
            weight,
            offset);
  }

  /** Adds one that is no feature yet, after the others. */
  public Columns withOneHot(int column) {
    return new Columns(
        count,
        names,
        label,
        features,
        Stream.concat(oneHot.stream(), Stream.of(column)).toList(),
        weight,
        offset);
  }

  Columns withoutOneHot(int column) {
    return new Columns(
        count,
        names,
        label,
        features,
        oneHot.stream().filter(k -> k != column).toList(),
        weight,
        offset);
  }

  public Columns withWeight(int column) {
    return new Columns(count, names, label, features, oneHot, column, offset);
  }

  public Columns withOffset(Offset other) {
    return new Columns(count, names, label, features, oneHot, weight, other);
  }

  /** The same roles with so many more columns in front, or fewer if that is negative. */
  public Columns shifted(int by, List<String> otherNames) {
    return moved(count + by, otherNames, column -> column + by);
  }

  /** The same roles in a table with no names that lacks the label's or the weight's column. */
  public Columns without(int absent) {
    return moved(count - 1, List.of(), k -> k == absent ? NO_LABEL : k > absent ? k - 1 : k);
  }

  private Columns moved(int otherCount, List<String> otherNames, IntUnaryOperator place) {
    return new Columns(
        otherCount,
        otherNames,
        label == NO_LABEL ? NO_LABEL : place.applyAsInt(label),
        features.stream().map(place::applyAsInt).toList(),
        oneHot.stream().map(place::applyAsInt).toList(),
        weight == NO_WEIGHT ? NO_WEIGHT : place.applyAsInt(weight),
        offset.exists() ? offset.at(place.applyAsInt(offset.column())) : offset);
  }

  /** The numeric and the one-hot columns together, from left to right. */
  public List<Integer> inputs() {
    return Stream.concat(features.stream(), oneHot.stream()).sorted().toList();
  }

  public boolean uses(int column) {
    return column == label
        || column == weight
        || column == offset.column()
        || features.contains(column)
        || oneHot.contains(column);
  }

  /**
   * The numeric columns, the one-hot ones, and any offset. One that has no name of its own goes by
   * its number, from 1.
   */
  public List<String> inputNames() {
    Map<String, Long> uses =
        names.stream().collect(Collectors.groupingBy(name -> name, Collectors.counting()));
    return Stream.of(
            features, oneHot, offset.exists() ? List.of(offset.column()) : List.<Integer>of())
        .flatMap(List::stream)
        .map(
            column ->
                !names.isEmpty()
                        && !names.get(column).isEmpty()
                        && uses.getOrDefault(names.get(column), 0L) == 1
                    ? names.get(column)
                    : Integer.toString(column + 1))
        .toList();
  }

  /** A column as users count and name it. */
  public String describe(int column) {
    boolean named = !names.isEmpty() && !names.get(column).isEmpty();
    return "column "
        + (column + 1)
        + (named ? " (" + MessageText.quote(names.get(column)) + ")" : "");
  }

  /** Whether the first column has this heading, which is not empty. */
  public boolean startsWith(String heading) {
    return !heading.isEmpty() && !names().isEmpty() && names().getFirst().equals(heading);
  }
}
