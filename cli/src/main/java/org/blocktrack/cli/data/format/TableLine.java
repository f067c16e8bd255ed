package org.blocktrack.cli.data.format;

import java.util.BitSet;
import java.util.List;

/**
 * One of a table's first lines.
 *
 * @param cells up to the last that is not empty
 * @param values the cells that hold a value, and not a word or a gap
 * @param quotesOnlyFirst whether the first cell is quoted and the numbers after it are not
 */
record TableLine(
    long number, int fieldCount, List<String> cells, BitSet values, boolean quotesOnlyFirst) {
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
