package org.blocktrack.cli.data.format;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.blocktrack.model.internal.rows.ColumnIndex;
import org.blocktrack.model.internal.rows.Columns;
import org.blocktrack.model.internal.rows.MissingValues;
import org.blocktrack.model.internal.rows.NonNumericCells;
import org.blocktrack.model.internal.text.NumberStyle;
import org.jspecify.annotations.Nullable;

/** Finds a table's columns of text, and its header where no column of numbers shows that. */
final class TextColumns {
  /** With fewer words, a column more likely holds numbers and a typo. */
  private static final double LEAST_SHARE_OF_WORDS = 0.1;

  private static final int MOST_LINES_ABOVE = 5;

  private TextColumns() {}

  static boolean holdsText(List<TableLine> rows, int column, MissingValues missing) {
    List<String> cells =
        rows.stream().map(row -> row.cell(column)).filter(k -> !missing.isGap(k)).toList();
    long words =
        cells.stream()
            .filter(k -> !NumberStyle.isNumber(k) && Double.isNaN(NonNumericCells.truthValue(k)))
            .count();
    return words > 0 && words >= LEAST_SHARE_OF_WORDS * cells.size();
  }

  /**
   * Whether no column holds numbers, so that a row may be words alone like a header.
   *
   * @param model the training file's columns, or null if this is the training file
   */
  static boolean fillTable(List<TableLine> sample, @Nullable Columns model, MissingValues missing) {
    if (sample.stream().allMatch(TableLine::isComment)) {
      return false;
    }
    if (model != null) {
      return model.features().isEmpty();
    }
    List<TableLine> lines = sample.stream().filter(line -> !line.isComment()).toList();
    List<TableLine> rows =
        lines.subList(Math.min(lines.size() / 2, MOST_LINES_ABOVE), lines.size());
    return rows.stream()
        .flatMapToInt(row -> row.values().stream())
        .distinct()
        .allMatch(column -> holdsText(rows, column, missing));
  }

  /** The place of the header, or else of the first row: the first line that is not a title. */
  static int top(List<TableLine> sample) {
    int usual = TableLine.usualFieldCount(sample.stream().filter(k -> !k.isComment()).toList());
    int top = 0;
    while (sample.get(top).isComment() || isTitle(sample, top, usual)) {
      top++;
    }
    return top;
  }

  private static boolean isTitle(List<TableLine> sample, int place, int usualFieldCount) {
    TableLine line = sample.get(place);
    boolean lone = line.filled() == 1 && usualFieldCount > 1;
    if (line.fieldCount() != usualFieldCount) {
      return lone || line.fieldCount() < usualFieldCount - 1;
    }
    // A spreadsheet pads its title with delimiters.
    return lone
        && recurringShare(sample, place) == 0
        && sample.stream()
            .skip(place)
            .anyMatch(k -> k.filled() == usualFieldCount && !k.isComment());
  }

  /** The share of a line's filled cells that come again further down, as names do not. */
  static double recurringShare(List<TableLine> sample, int place) {
    TableLine line = sample.get(place);
    List<TableLine> below = sample.subList(place + 1, sample.size());
    long recurring =
        IntStream.range(0, line.cells().size())
            .filter(k -> !line.cell(k).isEmpty())
            .filter(k -> below.stream().anyMatch(row -> row.cell(k).equals(line.cell(k))))
            .count();
    return (double) recurring / Math.max(1, line.filled());
  }

  /** Whether the line has the names of at least half of a model's columns. */
  static boolean hasNamesOf(Columns model, TableLine line) {
    Set<String> cells = line.cells().stream().map(ColumnIndex::fold).collect(Collectors.toSet());
    long found =
        model.oneHot().stream()
            .filter(k -> !model.names().isEmpty())
            .filter(k -> cells.contains(ColumnIndex.fold(model.names().get(k))))
            .count();
    return 2 * found >= model.oneHot().size();
  }
}
