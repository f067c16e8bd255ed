package org.blocktrack.cli.data.network;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A connected graph whose nodes are named in one of the usual ways, and how tools save it. */
public record RandomGraph(List<String> names, List<int[]> edges, boolean weighted) {
  /** A tool and its options. */
  public enum Layout {
    NETWORKX_EDGES,
    NETWORKX_BARE_EDGES,
    NETWORKX_ADJLIST,
    NEIGHBOURS,
    NEIGHBOURS_AFTER_COLONS,
    PANDAS_EDGES,
    PANDAS_EDGES_WITH_INDEX,
    PANDAS_EDGES_WITH_INDEX_AND_NO_HEADER,
    SPARK_EDGES,
    R_CSV_EDGES,
    R_TABLE_EDGES,
    NUMPY_MATRIX,
    PANDAS_MATRIX,
    R_CSV_MATRIX,
    R_TABLE_MATRIX,
    MATRIX_MARKET,
    GML,
    GRAPHML
  }

  public static RandomGraph of(Random random, int nodes) {
    int naming = random.nextInt(5);
    List<String> names =
        IntStream.range(0, nodes)
            .mapToObj(
                k ->
                    switch (naming) {
                      case 0 -> "" + k;
                      case 1 -> "" + (k + 1);
                      case 2 -> "Köln" + k;
                      case 3 -> "(" + k / 3 + ", " + k % 3 + ")";
                      default -> "site " + k + "b";
                    })
            .toList();
    Set<List<Integer>> pairs = new LinkedHashSet<>();
    for (int node = 1; node < nodes; node++) {
      pairs.add(List.of(random.nextInt(node), node));
    }
    for (int extra = random.nextInt(2 * nodes); extra > 0; extra--) {
      int later = 1 + random.nextInt(nodes - 1);
      pairs.add(List.of(random.nextInt(later), later));
    }
    List<int[]> edges =
        pairs.stream()
            .map(pair -> new int[] {pair.getFirst(), pair.getLast(), 1 + random.nextInt(9)})
            .toList();
    return new RandomGraph(names, edges, random.nextBoolean());
  }

  public static RandomGraph ring(int nodes) {
    return new RandomGraph(
        IntStream.range(0, nodes).mapToObj(k -> "n" + (100_000_000 + k)).toList(),
        IntStream.range(0, nodes)
            .mapToObj(k -> new int[] {k == 0 ? 0 : k - 1, k == 0 ? nodes - 1 : k, 1})
            .toList(),
        false);
  }

  /** Whether the layout has no way to keep these names apart. */
  boolean defeats(Layout layout) {
    return names.getFirst().startsWith("site") && layout.compareTo(Layout.NEIGHBOURS) <= 0;
  }

  /** Whether the layout keeps the names, and not just the order of the nodes. */
  static boolean keepsNames(Layout layout) {
    return layout != Layout.NUMPY_MATRIX
        && layout != Layout.MATRIX_MARKET
        && !layout.name().matches("R_.*_MATRIX");
  }

  public String write(Layout layout) {
    String weight = weighted ? ",weight" : "";
    return switch (layout) {
      case NETWORKX_EDGES ->
          eachEdge(
              (_, e) ->
                  name(e[0]) + " " + name(e[1]) + (weighted ? " {'weight': " + e[2] + "}" : " {}"));
      case NETWORKX_BARE_EDGES -> eachEdge((_, e) -> cells(e, " ", this::name));
      case NETWORKX_ADJLIST -> "#-c\n# GMT\n# \n" + lists(false, " ", " ");
      case NEIGHBOURS -> lists(true, " ", " ");
      case NEIGHBOURS_AFTER_COLONS -> lists(true, ": ", ", ");
      case PANDAS_EDGES ->
          "source,target" + weight + "\n" + eachEdge((_, e) -> cells(e, ",", this::csv));
      case PANDAS_EDGES_WITH_INDEX ->
          ",u,v" + weight + "\n" + write(Layout.PANDAS_EDGES_WITH_INDEX_AND_NO_HEADER);
      case PANDAS_EDGES_WITH_INDEX_AND_NO_HEADER ->
          eachEdge((k, e) -> k + "," + cells(e, ",", this::csv));
      case SPARK_EDGES -> "src,dst" + weight + "\n" + eachEdge((_, e) -> cells(e, ",", this::csv));
      case R_CSV_EDGES ->
          "\"\",\"V1\",\"V2\""
              + (weighted ? ",\"V3\"\n" : "\n")
              + eachEdge((k, e) -> "\"" + (k + 1) + "\"," + cells(e, ",", this::quoted));
      case R_TABLE_EDGES ->
          "\"from\" \"to\""
              + (weighted ? " \"weight\"\n" : "\n")
              + eachEdge((k, e) -> "\"" + (k + 1) + "\" " + cells(e, " ", this::quoted));
      case NUMPY_MATRIX -> matrix(_ -> "", " ", ".000e+00");
      case PANDAS_MATRIX ->
          "," + eachNode(",", this::csv) + "\n" + matrix(i -> csv(i) + ",", ",", ".0");
      case R_CSV_MATRIX ->
          "\"\","
              + eachNode(",", i -> "\"V" + (i + 1) + "\"")
              + "\n"
              + matrix(i -> "\"" + (i + 1) + "\",", ",", "");
      case R_TABLE_MATRIX ->
          eachNode(" ", i -> "\"V" + (i + 1) + "\"")
              + "\n"
              + matrix(i -> "\"" + (i + 1) + "\" ", " ", "");
      case MATRIX_MARKET ->
          "%%MatrixMarket matrix coordinate "
              + (weighted ? "integer" : "pattern")
              + " symmetric\n%\n"
              + names.size()
              + " "
              + names.size()
              + " "
              + edges.size()
              + "\n"
              + eachEdge((_, e) -> cells(new int[] {e[1], e[0], e[2]}, " ", i -> "" + (i + 1)));
      case GML ->
          "graph [\n"
              + eachNode(
                  "",
                  i ->
                      "  node [\n    id "
                          + i
                          + "\n    label \""
                          + name(i).replace("ö", "&#246;")
                          + "\"\n  ]\n")
              + eachEdge(
                  (_, e) ->
                      "  edge [ source "
                          + e[0]
                          + " target "
                          + e[1]
                          + (weighted ? " weight 1.E-0" + e[2] : "")
                          + " ]")
              + "]\n";
      case GRAPHML ->
          "<?xml version='1.0' encoding='utf-8'?>\n"
              + "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n"
              + "<graph edgedefault=\"undirected\">\n"
              + eachNode("", i -> "<node id=\"" + name(i) + "\" />\n")
              + eachEdge(
                  (_, e) -> "<edge source=\"" + name(e[0]) + "\" target=\"" + name(e[1]) + "\" />")
              + "</graph></graphml>\n";
    };
  }

  private String name(int node) {
    return names.get(node);
  }

  private String csv(int node) {
    return name(node).contains(",") ? quoted(node) : name(node);
  }

  private String quoted(int node) {
    return name(node).matches("\\d+") ? name(node) : "\"" + name(node) + "\"";
  }

  private String cells(int[] edge, String delimiter, IntFunction<String> spelling) {
    return spelling.apply(edge[0])
        + delimiter
        + spelling.apply(edge[1])
        + (weighted ? delimiter + edge[2] : "");
  }

  private String eachEdge(BiFunction<Integer, int[], String> line) {
    return IntStream.range(0, edges.size())
        .mapToObj(k -> line.apply(k, edges.get(k)) + "\n")
        .collect(Collectors.joining());
  }

  private String eachNode(String delimiter, IntFunction<String> text) {
    return IntStream.range(0, names.size()).mapToObj(text).collect(Collectors.joining(delimiter));
  }

  private String lists(boolean bothWays, String afterHead, String delimiter) {
    List<List<String>> neighbours =
        Stream.<List<String>>generate(ArrayList::new).limit(names.size()).toList();
    for (int[] edge : edges) {
      neighbours.get(edge[0]).add(name(edge[1]));
      if (bothWays) {
        neighbours.get(edge[1]).add(name(edge[0]));
      }
    }
    return eachNode(
        "\n", i -> (name(i) + afterHead + String.join(delimiter, neighbours.get(i))).strip());
  }

  private String matrix(IntFunction<String> rowName, String delimiter, String fraction) {
    int[][] entries = new int[names.size()][names.size()];
    for (int[] edge : edges) {
      entries[edge[0]][edge[1]] = weighted ? edge[2] : 1;
      entries[edge[1]][edge[0]] = entries[edge[0]][edge[1]];
    }
    return eachNode(
        "\n", i -> rowName.apply(i) + eachNode(delimiter, j -> entries[i][j] + fraction));
  }
}
