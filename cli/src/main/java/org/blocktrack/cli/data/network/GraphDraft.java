package org.blocktrack.cli.data.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.model.internal.text.Limits;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.ReadLog;

/** The nodes and edges that a reader has found, in the file's own order. */
final class GraphDraft {
  /** What the file says of an edge's direction. */
  enum Way {
    UNSTATED,
    ONE,
    BOTH
  }

  /** Takes an edge between two nodes, which are numbered in their order here. */
  interface Edges {
    void accept(int from, int to, Way way);
  }

  private static final List<Way> WAYS = List.of(Way.values());

  private final Input input;
  private final GraphFormat format;
  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<String> ids = new ArrayList<>();
  private final BitSet declared = new BitSet();
  private final Map<Integer, String> labels = new HashMap<>();
  private int[] edges = new int[48];
  private int filled;
  private boolean weighted;

  GraphDraft(Input input, GraphFormat format) {
    this.input = input;
    this.format = format;
  }

  /** The number of the node with this id, which is added if it is new. */
  int node(String id) {
    Integer known = numbers.putIfAbsent(id, ids.size());
    if (known != null) {
      return known;
    }
    if (ids.size() == Limits.NODES) {
      throw input.refuse(
          "it is over the limit of "
              + MessageText.count(Limits.NODES, "node")
              + "; use a part of it");
    }
    ids.add(id);
    return ids.size() - 1;
  }

  /** For formats that list their nodes. Returns the node's number. */
  int declare(String id) {
    int node = node(id);
    if (declared.get(node)) {
      throw input.refuse("two nodes are called " + MessageText.quote(id) + "; rename one");
    }
    declared.set(node);
    return node;
  }

  void requireAllDeclared() {
    int stray = declared.nextClearBit(0);
    if (stray < ids.size()) {
      throw input.refuse(
          "an edge ends at %s, which is not a node; add the node, or correct the edge"
              .formatted(MessageText.quote(ids.get(stray))));
    }
  }

  void label(int node, String label) {
    labels.put(node, label);
  }

  void edge(int from, int to, Way way) {
    if (filled == edges.length) {
      edges = Arrays.copyOf(edges, (int) Math.min(2L * filled, Integer.MAX_VALUE));
    }
    edges[filled++] = from;
    edges[filled++] = to;
    edges[filled++] = WAYS.indexOf(way);
  }

  /** An entry of an adjacency matrix, where 0 is no edge. */
  void entry(int row, int column, double value, Way way) {
    if (!(value >= 0)) {
      throw input.refuse(
          "row %s, column %s holds %s; give an adjacency matrix, and not a Laplacian or one with gaps"
              .formatted(row + 1, column + 1, value));
    }
    if (value > 0) {
      edge(row, column, way);
      weigh(value);
    }
  }

  void weigh(double weight) {
    weighted |= weight != 1;
  }

  /** For a file that says only after its edges which way they go. */
  void redirect(Way from, Way to) {
    for (int at = 2; at < filled; at += 3) {
      edges[at] = edges[at] == WAYS.indexOf(from) ? WAYS.indexOf(to) : edges[at];
    }
  }

  /** Half of a matrix stands for the whole: as one-way edges it could not be connected. */
  void mirrorIfTriangular(ReadLog log) {
    IntSummaryStatistics sides = new IntSummaryStatistics();
    forEach((from, to, _) -> sides.accept(Integer.compare(from, to)));
    if (sides.getMin() >= 0 || sides.getMax() <= 0) {
      redirect(Way.ONE, Way.BOTH);
      log.fact("one triangle of the matrix gives the edges");
    }
  }

  void forEach(Edges visitor) {
    for (int at = 0; at < filled; at += 3) {
      visitor.accept(edges[at], edges[at + 1], WAYS.get(edges[at + 2]));
    }
  }

  /** The labels if every node has its own, or else the ids. */
  List<String> names() {
    return new HashSet<>(labels.values()).size() == ids.size()
        ? IntStream.range(0, ids.size()).mapToObj(node -> labels.getOrDefault(node, "")).toList()
        : ids;
  }

  Input input() {
    return input;
  }

  GraphFormat format() {
    return format;
  }

  boolean weighted() {
    return weighted;
  }
}
