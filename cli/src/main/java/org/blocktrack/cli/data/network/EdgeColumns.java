package org.blocktrack.cli.data.network;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.blocktrack.Network;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.model.internal.text.NumberStyle;
import org.jspecify.annotations.Nullable;

/** The columns of an edge list that hold the sender and the receiver, from 0. */
record EdgeColumns(int from, int to) {
  private static final EdgeColumns FIRST_TWO = new EdgeColumns(0, 1);
  private static final Pattern WEIGHT =
      Pattern.compile("w|weights?|cost|capacity|length|distance|value");

  /**
   * The first column may hold the names of the rows, as pandas and R write them. If the user asked
   * for an edge list, a doubt is settled for its first columns.
   */
  static EdgeColumns of(
      @Nullable GraphLine header, List<GraphLine> lines, boolean askedFor, Input input) {
    int width = lines.stream().mapToInt(GraphLine::width).min().orElseThrow();
    boolean shortHeader = header != null && header.width() == width - 1;
    EdgeColumns plain = FIRST_TWO;
    if (header != null) {
      int source = EdgeHeading.column(header, EdgeHeading.SOURCE);
      int target = EdgeHeading.column(header, EdgeHeading.TARGET);
      boolean named = source >= 0 && target >= 0;
      if (!named && header.hasEmptyCorner() && !(askedFor && width < 3)) {
        return FIRST_TWO.shifted();
      }
      plain = named ? new EdgeColumns(source, target) : FIRST_TWO;
      if (!shortHeader
          && (named
              || EdgeHeading.hasUsualNames(header)
              || EdgeHeading.column(header, WEIGHT) == 2)) {
        return plain;
      }
    }
    if (width < 3 || lines.stream().map(line -> line.cell(0)).distinct().count() < lines.size()) {
      return plain;
    }
    if (shortHeader && lines.stream().allMatch(GraphLine::quoted)) {
      return plain.shifted();
    }
    if (!plain.mayFollowRowNumbers(lines)) {
      return plain;
    }
    if (shortHeader && !plain.isSimpleAndConnected(lines)) {
      return plain.shifted();
    }
    if (askedFor) {
      return plain;
    }
    throw input.refuse(
        "column 1 may number the rows, or hold nodes; give --graph-columns %s for the first reading, or --graph-columns %s"
            .formatted(plain.shifted(), plain));
  }

  private EdgeColumns shifted() {
    return new EdgeColumns(from + 1, to + 1);
  }

  /** Whether the next columns make a network more surely than weights would by chance. */
  private boolean mayFollowRowNumbers(List<GraphLine> lines) {
    EdgeColumns next = shifted();
    if (!lines.stream().allMatch(line -> NodeOrder.isWhole(line.cell(0)) && next.joinsOneKind(line))
        || !next.isConnected(lines)) {
      return false;
    }
    if (!isSimpleAndConnected(lines)) {
      return next.isSimpleAndConnected(lines)
          || hasNoGaps(lines.stream().map(line -> line.cell(0)));
    }
    return next.isSimpleAndConnected(lines)
        && hasNoGaps(next.nodes(lines))
        && lines.stream().map(line -> line.cell(2)).distinct().count() > 1;
  }

  private boolean joinsOneKind(GraphLine line) {
    return kind(line.cell(from)) == kind(line.cell(to));
  }

  private enum Kind {
    NAME,
    DIGITS,
    DECIMAL
  }

  private static Kind kind(String cell) {
    return !NumberStyle.isNumber(cell)
        ? Kind.NAME
        : cell.matches("-?\\d+") ? Kind.DIGITS : Kind.DECIMAL;
  }

  private static boolean hasNoGaps(Stream<String> names) {
    List<String> all = names.toList();
    return !all.stream().allMatch(NodeOrder::isWhole)
        || NodeOrder.gapsIn(all.stream().map(NodeOrder::valueOf).collect(Collectors.toSet()))
                .signum()
            == 0;
  }

  Stream<String> nodes(List<GraphLine> lines) {
    return lines.stream().flatMap(line -> Stream.of(line.cell(from), line.cell(to))).distinct();
  }

  private boolean isSimpleAndConnected(List<GraphLine> lines) {
    Set<List<String>> seen = new HashSet<>();
    return lines.stream()
            .allMatch(
                line ->
                    !line.cell(from).equals(line.cell(to))
                        && seen.add(List.of(line.cell(from), line.cell(to))))
        && isConnected(lines);
  }

  private boolean isConnected(List<GraphLine> lines) {
    Map<String, Integer> numbers = new HashMap<>();
    nodes(lines).forEach(name -> numbers.put(name, numbers.size()));
    int[][] edges =
        lines.stream()
            .map(
                line ->
                    new int[] {
                      numbers.getOrDefault(line.cell(from), 0),
                      numbers.getOrDefault(line.cell(to), 0)
                    })
            .toArray(int[][]::new);
    try {
      Network.undirected(numbers.size(), edges);
      return true;
    } catch (IllegalArgumentException inPieces) {
      return false;
    }
  }

  /** As the option takes them. */
  @Override
  public String toString() {
    return (from + 1) + "," + (to + 1);
  }
}
