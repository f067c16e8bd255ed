package org.blocktrack.cli.data.network;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.cli.data.input.MessageText;
import org.blocktrack.cli.data.input.ReadLog;
import org.blocktrack.cli.data.input.TextFile;
import org.blocktrack.cli.data.network.EdgeFile.Edge;

/**
 * A graph whose nodes are numbered as agents: whole numbers by value, other names as they appear.
 *
 * @param edges without repeats and self-loops
 */
record EdgeList(List<String> names, int[][] edges) {
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?\\d{1,40}(\\.\\d{0,40})?([eE][-+]?\\d{1,2})?");

  static EdgeList read(Path path, boolean directed, ReadLog log) {
    try (Input input = Input.of(path)) {
      List<Edge> lines = new EdgeFile(new TextFile(input, null, log), log).read();
      List<String> written = namesIn(lines);
      boolean numbered = written.stream().allMatch(EdgeList::isWhole);
      UnaryOperator<String> spelling =
          name -> numbered ? new BigDecimal(name).toBigInteger().toString() : name;
      Stream<String> distinct = written.stream().map(spelling).distinct();
      List<String> names =
          (numbered ? distinct.sorted(Comparator.comparing(BigInteger::new)) : distinct).toList();
      if (numbered) {
        warnOfOddNumbers(input.name(), names, lines, log);
      }
      Map<String, Integer> agents = new HashMap<>();
      names.forEach(name -> agents.put(name, agents.size()));
      List<int[]> pairs =
          lines.stream()
              .map(
                  edge ->
                      Stream.of(edge.from(), edge.to())
                          .map(spelling)
                          .mapToInt(agents::get)
                          .toArray())
              .toList();
      return new EdgeList(names, simplify(pairs, directed, log));
    }
  }

  private static List<String> namesIn(List<Edge> lines) {
    return lines.stream().flatMap(edge -> Stream.of(edge.from(), edge.to())).distinct().toList();
  }

  private static boolean isWhole(String name) {
    return DECIMAL.matcher(name).matches()
        && new BigDecimal(name).stripTrailingZeros().scale() <= 0;
  }

  private static void warnOfOddNumbers(
      String file, List<String> names, List<Edge> lines, ReadLog log) {
    BigInteger span = new BigInteger(names.getLast()).subtract(new BigInteger(names.getFirst()));
    BigInteger gaps = span.subtract(BigInteger.valueOf(names.size() - 1L));
    if (gaps.signum() > 0) {
      log.warn(
          "%s: %s of the ids from %s to %s do not occur; a node without edges is not an agent"
              .formatted(file, gaps, names.getFirst(), names.getLast()));
    }
    Edge first = lines.getFirst();
    List<Edge> rest = lines.subList(1, lines.size());
    if (first.to().equals("" + rest.size()) && first.from().equals("" + namesIn(rest).size())) {
      log.warn(
          "%s: line %s was read as an edge; if it counts the nodes and edges, put # before it"
              .formatted(file, first.line()));
    }
  }

  private static int[][] simplify(List<int[]> pairs, boolean directed, ReadLog log) {
    List<int[]> links = pairs.stream().filter(pair -> pair[0] != pair[1]).toList();
    Set<List<Integer>> seen = new HashSet<>();
    int[][] edges =
        links.stream()
            .filter(
                p -> seen.add(directed || p[0] < p[1] ? List.of(p[0], p[1]) : List.of(p[1], p[0])))
            .toArray(int[][]::new);
    if (links.size() < pairs.size()) {
      log.fact("dropped " + MessageText.count(pairs.size() - links.size(), "self-loop"));
    }
    if (edges.length < links.size()) {
      log.fact("merged " + MessageText.count(links.size() - edges.length, "repeated edge"));
    }
    return edges;
  }
}
