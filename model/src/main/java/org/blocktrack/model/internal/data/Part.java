package org.blocktrack.model.internal.data;

import java.util.ArrayList;
import java.util.List;
import org.blocktrack.model.internal.text.MessageText;

/** A file, or the rows with one value of a column. */
public record Part(String name, long rows, long skippedRows) {
  private static final int SHOWN = 20;

  /** A line for each that is an agent. */
  static List<String> describe(List<Part> parts) {
    List<String> lines = new ArrayList<>();
    for (Part part : parts.subList(0, Math.min(SHOWN, parts.size()))) {
      lines.add(
          "agent %s is %s, with %s%s"
              .formatted(
                  lines.size(),
                  MessageText.printable(part.name),
                  MessageText.count(part.rows, "row"),
                  part.skippedRows == 0
                      ? ""
                      : " and " + MessageText.number(part.skippedRows) + " skipped"));
    }
    if (parts.size() > SHOWN) {
      lines.add("--json lists the other " + MessageText.count(parts.size() - SHOWN, "agent"));
    }
    return lines;
  }
}
