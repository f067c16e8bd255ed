package org.blocktrack.cli.command;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Prints a table in columns. */
final class Aligned {
  private Aligned() {}

  /** So many columns at the left are text, and the others are numbers. */
  static void print(PrintWriter out, List<List<String>> lines, int textColumns) {
    String format =
        IntStream.range(0, lines.getFirst().size())
            .mapToObj(column -> (column < textColumns ? "%-" : "%") + width(lines, column) + "s")
            .collect(Collectors.joining("  ", "", "%n"));
    lines.forEach(line -> out.printf(Locale.ROOT, format, line.toArray()));
    out.flush();
  }

  private static int width(List<List<String>> lines, int column) {
    return lines.stream().mapToInt(line -> line.get(column).length()).max().orElseThrow();
  }
}
