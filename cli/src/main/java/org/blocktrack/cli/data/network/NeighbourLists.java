package org.blocktrack.cli.data.network;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.cli.data.input.LineReader;
import org.blocktrack.cli.data.input.TextFile;
import org.blocktrack.cli.data.network.GraphDraft.Way;

/** Lines that each hold a node and then its neighbours. */
record NeighbourLists(List<GraphLine> lines) {
  private static final Pattern QUOTED_OR_COMMENT =
      Pattern.compile("(\"[^\"]*\"|'[^']*')|\\s#(\\s.*)?$");

  /** The lists, if every line is like {@code a: b, c}. */
  static Optional<NeighbourLists> withColons(TextFile file, boolean askedFor) {
    record Halves(long number, String node, String neighbours) {}
    List<Halves> halves = new ArrayList<>();
    try (LineReader source = file.lines()) {
      while (source.next()) {
        if (!GraphTable.isComment(source)) {
          String[] parts =
              (QUOTED_OR_COMMENT.matcher(source.text(source.start(), source.end())).replaceAll("$1")
                      + " ")
                  .split(":\\s", 2);
          if (parts.length < 2 || parts[0].contains("{")) {
            return Optional.empty();
          }
          halves.add(
              new Halves(
                  source.number(), parts[0].strip(), parts[1].replaceAll("[\\[\\]]", "").strip()));
        }
      }
    }
    boolean commas = halves.stream().anyMatch(line -> line.neighbours.contains(","));
    List<GraphLine> lines = new ArrayList<>();
    for (Halves line : halves) {
      List<String> pieces =
          Stream.of(line.neighbours.split(commas ? "," : "\\s", -1))
              .map(String::strip)
              .filter(piece -> !piece.isEmpty())
              .toList();
      List<String> cells = new ArrayList<>(List.of(line.node));
      cells.addAll(GraphTable.joinTuples(pieces, ", "));
      cells.replaceAll(cell -> cell.replaceAll("^(['\"])(.*)\\1$", "$2"));
      lines.add(new GraphLine(line.number, cells, false, ""));
    }
    var lists = new NeighbourLists(lines);
    // What stands before a colon may also be an edge, and what follows it a remark.
    boolean oneNameEach = lines.stream().allMatch(line -> line.cell(0).matches("[^\\s,;|]+"));
    return Optional.of(lists)
        .filter(_ -> !lines.isEmpty() && (askedFor || oneNameEach || lists.isClosed()));
  }

  /** Whether every node heads exactly one line, and every line's node has an edge. */
  private boolean isClosed() {
    Set<String> heads = new HashSet<>();
    Set<String> heard = new HashSet<>();
    for (GraphLine line : lines) {
      if (line.attributes() || !heads.add(line.cell(0))) {
        return false;
      }
      heard.addAll(line.cells().subList(1, line.width()));
    }
    return heads.containsAll(heard)
        && lines.stream().allMatch(line -> line.width() > 1 || heard.contains(line.cell(0)));
  }

  /** Weights that happen to be the numbers of nodes soon repeat one on their line. */
  boolean arePlausible() {
    return lines.stream().anyMatch(line -> line.width() > 2)
        && isClosed()
        && lines.stream().allMatch(line -> Set.copyOf(line.cells()).size() == line.width());
  }

  /** Edges parted by blanks all have the same number of cells, and none has just one. */
  boolean areCertain(boolean spaced) {
    IntSummaryStatistics widths = lines.stream().mapToInt(GraphLine::width).summaryStatistics();
    if (widths.getMin() == 1) {
      return isClosed();
    }
    boolean ragged = widths.getMin() < widths.getMax() && (spaced || widths.getMax() > 3);
    return arePlausible() && (ragged || areMutual());
  }

  private boolean areMutual() {
    Map<String, Set<String>> neighbours = new HashMap<>();
    lines.forEach(line -> neighbours.put(line.cell(0), new HashSet<>(line.cells())));
    return lines.stream()
        .allMatch(
            line ->
                line.cells().stream()
                    .allMatch(
                        cell -> neighbours.getOrDefault(cell, Set.of()).contains(line.cell(0))));
  }

  GraphDraft draft(Input input) {
    var draft = new GraphDraft(input, GraphFormat.ADJLIST);
    lines.forEach(line -> draft.node(line.cell(0)));
    for (GraphLine line : lines) {
      if (line.cells().contains("")) {
        throw line.refuse(input, "a node has no name; give it one, or remove its cell");
      }
      int head = draft.node(line.cell(0));
      line.cells().stream()
          .skip(1)
          .forEach(cell -> draft.edge(head, draft.node(cell), Way.UNSTATED));
    }
    return draft;
  }
}
