package org.blocktrack.cli.data.network;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.NumberStyle;

/**
 * The cells on a line of a graph file, up to the last that is not empty.
 *
 * @param quoted whether the first cell was in quotes
 * @param braces the attributes that followed, as NetworkX writes them, or nothing
 */
record GraphLine(long number, List<String> cells, boolean quoted, String braces) {
  private static final Pattern WEIGHT =
      Pattern.compile("'weight':\\s*(?:np\\.\\w+\\()?([^\\s,})]+)");

  boolean attributes() {
    return !braces.isEmpty();
  }

  /** The one among its attributes, or 1. */
  double weight() {
    Matcher found = WEIGHT.matcher(braces);
    return found.find() ? NumberStyle.PLAIN.parse(found.group(1)) : 1;
  }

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
