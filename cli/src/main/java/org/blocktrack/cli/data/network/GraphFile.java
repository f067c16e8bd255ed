package org.blocktrack.cli.data.network;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.blocktrack.cli.data.format.MatrixFile;
import org.blocktrack.cli.data.format.MatrixMarket;
import org.blocktrack.cli.data.input.FileSignature;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.cli.data.input.TextFile;
import org.blocktrack.cli.data.network.GraphDraft.Way;
import org.blocktrack.model.internal.text.ReadLog;
import org.jspecify.annotations.Nullable;

/** Picks the reader for a graph file by its content. */
final class GraphFile {
  private static final Set<FileSignature> READABLE =
      Set.of(
          FileSignature.MATRIX_MARKET, FileSignature.GML, FileSignature.GRAPHML, FileSignature.XML);
  static final String FORMATS = "an edge list, GraphML or GML";
  static final String NO_EDGES = "there are no edges; write two node names on each line";

  private GraphFile() {}

  static EdgeList read(Path path, GraphLayout layout, @Nullable Boolean directed, ReadLog log) {
    try (Input input = Input.of(path)) {
      return EdgeList.of(draft(input, layout, log), directed, log);
    }
  }

  private static GraphDraft draft(Input input, GraphLayout layout, ReadLog log) {
    if (input.signature().orElse(null) == FileSignature.NPY) {
      GraphFormat format = settle(input, layout, GraphFormat.MATRIX);
      return AdjacencyMatrix.unnamed(MatrixFile.readArray(input))
          .draft(input, layout.format() == format, log);
    }
    var file = new TextFile(input, null, log, READABLE, FORMATS);
    GraphFormat marked =
        switch (file.signature().orElse(null)) {
          case null -> null;
          case MATRIX_MARKET -> GraphFormat.MTX;
          case GML -> GraphFormat.GML;
          default -> GraphFormat.GRAPHML;
        };
    return switch (marked == null ? layout.format() : settle(input, layout, marked)) {
      case MTX -> readMarket(file, log);
      case GML -> GmlFile.read(file);
      case GRAPHML -> GraphMlFile.read(file);
      case null, default -> readLines(file, layout, log);
    };
  }

  private static GraphFormat settle(Input input, GraphLayout layout, GraphFormat marked) {
    if (layout.format() != null && layout.format() != marked) {
      throw input.refuse(
          "its format is %s; leave out --graph-format and --graph-columns".formatted(marked));
    }
    return marked;
  }

  private static GraphDraft readMarket(TextFile file, ReadLog log) {
    var draft = new GraphDraft(file.input(), GraphFormat.MTX);
    var entries =
        new MatrixMarket.Entries() {
          Way way = Way.ONE;

          @Override
          public void start(int size, boolean symmetric) {
            IntStream.rangeClosed(1, size).forEach(node -> draft.node(Integer.toString(node)));
            way = symmetric ? Way.BOTH : Way.ONE;
          }

          @Override
          public void add(int row, int column, double value) {
            draft.entry(row, column, value, way);
          }
        };
    MatrixMarket.read(file, entries);
    if (entries.way == Way.ONE) {
      draft.mirrorIfTriangular(log);
    }
    return draft;
  }

  /** Nothing marks these formats, so each must show that no other fits. */
  private static GraphDraft readLines(TextFile file, GraphLayout layout, ReadLog log) {
    Input input = file.input();
    GraphFormat given = layout.format();
    boolean mayBeLists = given == null || given == GraphFormat.ADJLIST;
    Optional<NeighbourLists> withColons =
        mayBeLists ? NeighbourLists.withColons(file, given != null) : Optional.empty();
    if (withColons.isPresent()) {
      return withColons.get().draft(input);
    }
    GraphTable table = GraphTable.read(file);
    if (table.lines().isEmpty()) {
      throw input.refuse(NO_EDGES);
    }
    List<GraphLine> lines = table.lines();
    if (given == null && (input.name().matches("(?i).*[.]metis([.]\\w+)?") || isMetis(lines))) {
      throw input.refuse(
          "this is the format of METIS, which is not read; save it as %s, or give --graph-format if it is another"
              .formatted(FORMATS));
    }
    var lists =
        new NeighbourLists(
            Boolean.TRUE.equals(layout.header()) ? lines.subList(1, lines.size()) : lines);
    if (given == GraphFormat.ADJLIST || (given == null && lists.areCertain(table.spaced()))) {
      return lists.draft(input);
    }
    if (given != GraphFormat.EDGELIST) {
      Optional<AdjacencyMatrix> matrix = AdjacencyMatrix.find(lines, layout);
      if (matrix.isPresent()) {
        return matrix.get().draft(input, given != null, log);
      }
    }
    if (given == GraphFormat.MATRIX) {
      throw input.refuse(
          "this is not a square matrix of numbers, with or without names; check --graph-format");
    }
    if (given == null && lists.arePlausible()) {
      throw input.refuse(
          "each line may be a node and its neighbours, or an edge with more columns; give"
              + " --graph-format adjlist or --graph-format edgelist");
    }
    return new EdgeFile(input, table, layout, log).draft();
  }

  /** A line with the counts of nodes and edges, and then each node's neighbours, from 1. */
  private static boolean isMetis(List<GraphLine> lines) {
    GraphLine counts = lines.getFirst();
    int nodes = lines.size() - 1;
    long ends = lines.stream().skip(1).mapToLong(GraphLine::width).sum();
    if (!counts.cell(0).equals(Integer.toString(nodes))
        || !counts.cell(1).equals(Long.toString(ends / 2))) {
      return false;
    }
    Set<String> arcs = new HashSet<>();
    for (int node = 1; node <= nodes; node++) {
      for (String other : lines.get(node).cells()) {
        arcs.add(node + " " + other);
      }
    }
    return arcs.stream().allMatch(arc -> arcs.contains(arc.replaceFirst("(\\d+) (.*)", "$2 $1")));
  }
}
