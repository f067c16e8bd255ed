package org.blocktrack.cli.data.format;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * One of a table's first lines.
 *
 * @param cells up to the last that is not empty
 * @param values the cells that hold a value, and not a word or a gap
 * @param quotesOnlyFirst whether the first cell is quoted and the numbers after it are not
 */
record TableLine(
    long number, int fieldCount, List<String> cells, BitSet values, boolean quotesOnlyFirst) {
  /** The count of fields on most lines; of counts that tie, the one met first. */
  static int usualFieldCount(List<TableLine> lines) {
    Map<Integer, Long> counts =
        lines.stream().collect(Collectors.groupingBy(TableLine::fieldCount, Collectors.counting()));
    return lines.stream()
        .map(TableLine::fieldCount)
        .max(Comparator.comparing(count -> counts.getOrDefault(count, 0L)))
        .orElseThrow();
  }

  boolean isComment() {
    return cells.getFirst().equals("#") || cells.getFirst().startsWith("# ");
  }

  boolean hasValues() {
    return !values.isEmpty() && !isComment();
  }

  long filled() {
    return cells.stream().filter(cell -> !cell.isEmpty()).count();
  }

  String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  /** Whether the cell is digits alone, as a name or a row's number would be. */
  boolean isCount(int column) {
    String cell = cell(column);
    return !cell.isEmpty()
        && cell.length() < 19
        && cell.chars().allMatch(c -> c >= '0' && c <= '9');
  }
}
