package org.blocktrack.cli.data.format;

import java.util.List;
import java.util.stream.IntStream;

/** Finds the columns in which pandas and R keep the names of a table's rows. */
final class RowNames {
  private static final int FEWEST_ROWS_THAT_COUNT = 5;

  private RowNames() {}

  /** The leading columns that have no name, and hold names. */
  static int count(List<String> names, List<TableLine> rows) {
    int columns = 0;
    while (columns < names.size() - 1 && isUnnamed(names.get(columns)) && areNames(rows, columns)) {
      columns++;
    }
    return areDistinct(rows, columns) ? columns : 0;
  }

  /** R's write.table leaves the corner out of the header. */
  static boolean fillFirstColumn(List<TableLine> rows) {
    return areNames(rows, 0) && areDistinct(rows, 1);
  }

  static boolean firstColumnCounts(List<TableLine> rows) {
    int from = rows.getFirst().cell(0).equals("0") ? 0 : 1;
    return rows.size() >= FEWEST_ROWS_THAT_COUNT
        && IntStream.range(0, rows.size())
            .allMatch(k -> rows.get(k).cell(0).equals(Integer.toString(from + k)));
  }

  private static boolean isUnnamed(String name) {
    return name.isEmpty() || (name.startsWith("Unnamed: ") && name.matches("Unnamed: [\\d.]+"));
  }

  private static boolean areNames(List<TableLine> rows, int column) {
    return rows.stream().allMatch(row -> row.isCount(column) || !row.values().get(column));
  }

  /** Mostly, since frames that were joined repeat their indices. */
  private static boolean areDistinct(List<TableLine> rows, int columns) {
    long distinct =
        rows.stream()
            .map(row -> IntStream.range(0, columns).mapToObj(row::cell).toList())
            .distinct()
            .count();
    return distinct == rows.size() || (distinct > 2 && 2 * distinct >= rows.size());
  }
}
