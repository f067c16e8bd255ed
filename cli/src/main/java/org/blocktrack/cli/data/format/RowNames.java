package org.blocktrack.cli.data.format;

import java.util.List;
import java.util.stream.IntStream;

/**
 * The columns in which pandas and R keep the names of a table's rows.
 *
 * @param count how many of the first columns are known to hold them
 * @param cornerMissing whether the header has no cell above them, as R's write.table leaves it
 * @param possible whether the first column could hold them, whatever it is called
 * @param suspected whether the column after them numbers the rows too
 * @param numbered whether the first column looks like the index of a frame, or of a part of one
 */
record RowNames(
    int count, boolean cornerMissing, boolean possible, boolean suspected, boolean numbered) {
  static final RowNames NONE = new RowNames(0, false, false, false, false);

  private static final int FEWEST_ROWS_THAT_COUNT = 5;

  static RowNames of(List<String> names, List<TableLine> rows, boolean cornerMissing) {
    int unnamed = 0;
    while (unnamed < names.size() - 1 && isUnnamed(names.get(unnamed)) && areNames(rows, unnamed)) {
      unnamed++;
    }
    int count = areDistinct(rows, unnamed) ? unnamed : 0;
    boolean numbered = counts(rows, count) || (count == 0 && areQuotedAndDistinct(rows));
    return new RowNames(
        count,
        cornerMissing,
        areNames(rows, 0) && areDistinct(rows, 1),
        rows.size() >= FEWEST_ROWS_THAT_COUNT && numbered,
        rows.size() < FEWEST_ROWS_THAT_COUNT ? counts(rows, 0) : areDistinctCounts(rows));
  }

  /** A short header alone proves nothing: it may be a title, or lack the label's name. */
  static boolean fillFirstColumn(List<TableLine> rows) {
    boolean words = rows.stream().noneMatch(row -> row.values().get(0));
    return counts(rows, 0) || areQuotedAndDistinct(rows) || (words && areDistinct(rows, 1));
  }

  List<Integer> columns() {
    return IntStream.range(0, count).boxed().toList();
  }

  /** Whether the column holds each number from 0 or 1 on once, in any order. */
  private static boolean counts(List<TableLine> rows, int column) {
    if (!rows.stream().allMatch(row -> row.isCount(column))) {
      return false;
    }
    long[] sorted =
        rows.stream().mapToLong(row -> Long.parseLong(row.cell(column))).sorted().toArray();
    return sorted[0] <= 1
        && IntStream.range(0, sorted.length).allMatch(k -> sorted[k] == sorted[0] + k);
  }

  private static boolean areDistinctCounts(List<TableLine> rows) {
    return rows.stream().filter(row -> row.isCount(0)).map(row -> row.cell(0)).distinct().count()
        == rows.size();
  }

  private static boolean areQuotedAndDistinct(List<TableLine> rows) {
    return rows.stream().allMatch(TableLine::quotesOnlyFirst)
        && areNames(rows, 0)
        && areDistinct(rows, 1);
  }

  static boolean isUnnamed(String name) {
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
