package org.blocktrack.cli.data.network;

import java.util.List;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.model.internal.text.BadInputException;

/**
 * The cells on a line of a graph file, up to the last that is not empty.
 *
 * @param quoted whether the first cell was in quotes
 * @param attributes whether attributes in braces followed, as NetworkX writes them
 */
record GraphLine(long number, List<String> cells, boolean quoted, boolean attributes) {
  int width() {
    return cells.size();
  }

  String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  /** Whether the line starts as pandas and R start a header above the names of rows. */
  boolean hasEmptyCorner() {
    return cell(0).isEmpty() || cell(0).equals("Unnamed: 0");
  }

  BadInputException refuse(Input input, String problem) {
    return new BadInputException(input.name() + ", line " + number + ": " + problem);
  }
}
