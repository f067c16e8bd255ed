package org.blocktrack.model.internal.rows;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.MessageText;
import org.jspecify.annotations.Nullable;

/** A table whose columns are put in the order of another's, by their names. */
public final class MatchedSource extends AdaptedSource {
  /** For each of the table's own features and one-hot columns, its place in the other. */
  private final int[] features;

  private final int[] oneHot;
  private final double[] values;
  private final String[] categories;

  private MatchedSource(RowSource source, Columns own, Columns first) {
    super(source, first);
    features = places(own, own.features(), first, first.features());
    oneHot = places(own, own.oneHot(), first, first.oneHot());
    values = new double[features.length];
    categories = new String[oneHot.length];
  }

  /** They must have passed {@link #requireAlike}. */
  public static RowSource of(RowSource source, @Nullable Columns first) {
    Columns own = source.columns();
    return own == null || first == null || own.equals(first)
        ? source
        : new MatchedSource(source, own, first);
  }

  /** Refuses two files in which the same roles do not go to columns of the same names. */
  public static void requireAlike(
      String firstName, @Nullable Columns first, String name, @Nullable Columns other) {
    if (Objects.equals(first, other)) {
      return;
    }
    if (first == null || other == null || first.names().isEmpty() || other.names().isEmpty()) {
      throw new BadInputException(
          "%s and %s differ in format, width or header; save them alike"
              .formatted(firstName, name));
    }
    Map<String, List<Integer>> ofFirst = roles(first);
    Map<String, List<Integer>> ofOther = roles(other);
    ofFirst.forEach(
        (role, columns) -> {
          List<Integer> others = ofOther.getOrDefault(role, List.of());
          requireAll(role, firstName, first, columns, name, other, others);
          requireAll(role, name, other, others, firstName, first, columns);
        });
  }

  private static Map<String, List<Integer>> roles(Columns columns) {
    return new TreeMap<>(
            Map.of(
                "a feature",
                columns.features(),
                "a one-hot column",
                columns.oneHot(),
                "the label",
                present(columns.label()),
                "the weight",
                present(columns.weight()),
                "the offset",
                present(columns.offset().column())))
        .reversed();
  }

  private static List<Integer> present(int column) {
    return column < 0 ? List.of() : List.of(column);
  }

  private static void requireAll(
      String role,
      String name,
      Columns columns,
      List<Integer> wanted,
      String otherName,
      Columns other,
      List<Integer> found) {
    int[] places = places(columns, wanted, other, found);
    List<String> lacking =
        IntStream.range(0, places.length)
            .filter(k -> places[k] < 0)
            .mapToObj(k -> MessageText.quote(columns.names().get(wanted.get(k))))
            .toList();
    BadInputException.unless(
        lacking.isEmpty(),
        "%s has %s as %s, and %s has not; give all the same columns, each once, and name the label with --label-column"
            .formatted(name, MessageText.list(lacking), role, otherName));
  }

  /** For each wanted column, the place of the only one of its name among the other's, or −1. */
  public static int[] places(
      Columns columns, List<Integer> wanted, Columns other, List<Integer> among) {
    var index = new ColumnIndex(other.names());
    Map<Integer, Integer> free = new HashMap<>();
    among.forEach(column -> free.put(column, free.size()));
    return wanted.stream()
        .map(column -> index.named(columns.names().get(column)))
        .mapToInt(
            found ->
                found.size() == 1
                    ? Objects.requireNonNullElse(free.remove(found.getFirst()), -1)
                    : -1)
        .toArray();
  }

  @Override
  boolean next(RowReader table, Row row) throws BadRowException {
    if (!table.next(row)) {
      return false;
    }
    if (sparse()) {
      for (int k = 0; k < row.size; k++) {
        row.indices[k] = features[row.indices[k]];
      }
      row.sort();
    } else {
      for (int k = 0; k < features.length; k++) {
        values[features[k]] = row.values[k];
      }
      System.arraycopy(values, 0, row.values, 0, values.length);
    }
    for (int k = 0; k < oneHot.length; k++) {
      categories[oneHot[k]] = row.categories[k];
    }
    row.categories = categories;
    return true;
  }
}
