package org.blocktrack.cli.data.format;

import java.util.List;
import java.util.stream.IntStream;

/**
 * What a file says of its own columns.
 *
 * @param names one a column, or empty
 * @param rowNames how many of the first columns name the rows
 * @param label the column in which the format keeps the label, or {@link Columns#NO_LABEL}
 * @param countsRows whether the first column counts the rows, whatever it is called
 */
record Heading(int count, List<String> names, int rowNames, int label, boolean countsRows) {
  List<Integer> rowNameColumns() {
    return IntStream.range(0, rowNames).boxed().toList();
  }
}
