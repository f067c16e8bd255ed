package org.blocktrack.cli.data.network;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.cli.data.network.GraphDraft.Way;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.NumberStyle;
import org.blocktrack.model.internal.text.ReadLog;

/** Reads an edge list, and owns up to whatever in it could mean something else. */
final class EdgeFile {
  private static final String OTHER_READINGS =
      "name the nodes' columns with --graph-columns, or give --graph-format adjlist for lists of"
          + " neighbours";

  private final Input input;
  private final boolean spaced;
  private final GraphLayout layout;
  private final ReadLog log;
  private final EdgeHeading heading;
  private final List<GraphLine> lines;
  private final EdgeColumns columns;

  EdgeFile(Input input, GraphTable table, GraphLayout layout, ReadLog log) {
    this.input = input;
    this.layout = layout;
    this.log = log;
    spaced = table.spaced();
    heading = EdgeHeading.of(table.lines(), layout.header());
    lines = table.lines().subList(heading.lines(), table.lines().size());
    if (lines.isEmpty()) {
      throw input.refuse(GraphFile.NO_EDGES);
    }
    columns =
        layout.columns().isEmpty()
            ? EdgeColumns.of(heading.header(), lines, layout.format() != null, input)
            : new EdgeColumns(layout.columns().getFirst() - 1, layout.columns().getLast() - 1);
  }

  GraphDraft draft() {
    var draft = new GraphDraft(input, GraphFormat.EDGELIST);
    for (GraphLine line : lines) {
      check(line);
      int from = draft.node(line.cell(columns.from()));
      draft.edge(from, draft.node(line.cell(columns.to())), Way.UNSTATED);
      draft.weigh(line.weight());
    }
    if (heading.lines() == 1 && heading.header() != null) {
      log.fact("the first line names the columns");
    } else if (heading.lines() > 0) {
      log.fact(
          "skipped " + MessageText.count(heading.lines(), "line") + " of text above the edges");
    }
    if (lines.stream().anyMatch(line -> line.width() > 2) && layout.columns().isEmpty()) {
      reviewOtherColumns(new HashSet<>(draft.names()));
    }
    if (heading.header() == null && layout.header() == null && lines.size() > 1) {
      reviewFirstLine();
    }
    return draft;
  }

  private void check(GraphLine line) {
    if (line.attributes() && line.width() == 1) {
      throw line.refuse(
          input, "this looks like a multiline adjacency list; save it as " + GraphFile.FORMATS);
    }
    if (line.cell(columns.from()).isEmpty() || line.cell(columns.to()).isEmpty()) {
      throw line.refuse(
          input,
          "an edge needs two node names; complete the line, put # before it, or " + OTHER_READINGS);
    }
    if (spaced && line.attributes() && line.width() > 2 && layout.columns().isEmpty()) {
      throw line.refuse(
          input,
          "it has more than two names before its attributes; save names with spaces with another"
              + " delimiter, or as GraphML");
    }
    GraphLine first = lines.getFirst();
    if (spaced && line.width() != first.width()) {
      throw line.refuse(
          input,
          "it has %s where line %s has %s; write one edge a line and quote names with spaces, or give --graph-format adjlist for lists of neighbours"
              .formatted(MessageText.count(line.width(), "field"), first.number(), first.width()));
    }
  }

  private void reviewOtherColumns(Set<String> nodes) {
    int width = lines.getFirst().width();
    GraphLine header = heading.header();
    boolean proven =
        layout.format() != null
            || (header != null
                && header.width() >= width - 1
                && EdgeHeading.column(header, EdgeHeading.SOURCE) >= 0);
    if (!proven && lines.size() > 2 && (nodes.size() <= 2 || (width > 3 && holdsOnlyShares()))) {
      throw input.refuse(
          "this looks like a matrix that is not square; complete it, or give --graph-format"
              + " edgelist");
    }
    for (int column = Math.max(columns.from(), columns.to()) + 1;
        !proven && column < width;
        column++) {
      if (mostlyNames(column, nodes)) {
        throw input.refuse(
            "column %s holds names of nodes too; quote names with spaces, %s"
                .formatted(column + 1, OTHER_READINGS));
      }
    }
    boolean onlyRowNames = columns.from() + columns.to() == 3 && width == 3 && header != null;
    if (onlyRowNames) {
      log.fact("columns %s and %s hold the nodes".formatted(columns.from() + 1, columns.to() + 1));
    } else {
      log.warn(
          "%s: only columns %s and %s are used; to set the mixing weights, give --weights%s"
              .formatted(
                  input.name(),
                  columns.from() + 1,
                  columns.to() + 1,
                  proven ? "" : "; for another reading, " + OTHER_READINGS));
    }
  }

  private boolean holdsOnlyShares() {
    return lines.stream()
        .flatMap(line -> line.cells().stream().skip(1))
        .mapToDouble(NumberStyle.PLAIN::parse)
        .allMatch(value -> value >= 0 && value <= 1);
  }

  private boolean mostlyNames(int column, Set<String> nodes) {
    return 2
            * lines.stream()
                .map(line -> line.cell(column))
                .filter(cell -> nodes.contains(cell) && !NumberStyle.isNumber(cell))
                .count()
        > lines.size();
  }

  private void reviewFirstLine() {
    GraphLine first = lines.getFirst();
    List<GraphLine> rest = lines.subList(1, lines.size());
    String doubt = input.name() + ": line " + first.number() + " was read as an edge; if it ";
    if (first.cell(1).equals("" + rest.size())
        && first.cell(0).equals("" + columns.nodes(rest).count())) {
      log.warn(doubt + "counts the nodes and edges, add --graph-header");
    } else if (EdgeHeading.standsAlone(lines) || mayCountColumns(first, rest)) {
      log.warn(doubt + "names the columns, add --graph-header");
    }
  }

  /** Pandas writes 0,1 above columns without names, but that is also a very common edge. */
  private boolean mayCountColumns(GraphLine first, List<GraphLine> rest) {
    if (spaced || !IntStream.range(0, first.width()).allMatch(k -> first.cell(k).equals("" + k))) {
      return false;
    }
    boolean path =
        IntStream.range(1, lines.size())
                .allMatch(k -> lines.get(k).cell(0).equals(lines.get(k - 1).cell(1)))
            && columns.nodes(lines).count() > lines.size();
    return first.width() > 2 || (!path && columns.nodes(rest).noneMatch("0"::equals));
  }
}
