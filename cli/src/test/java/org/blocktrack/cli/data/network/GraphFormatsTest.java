package org.blocktrack.cli.data.network;

import static org.blocktrack.cli.data.Fixtures.assertMentions;
import static org.blocktrack.cli.data.Fixtures.assertRefused;
import static org.blocktrack.cli.data.Fixtures.file;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.blocktrack.Network;
import org.blocktrack.cli.Child;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.Limits;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class GraphFormatsTest {
  @TempDir Path folder;

  private Topology read(String lines, Object... options) {
    return NetworkOptionsTest.read(
        Child.join(List.of("--graph", file(folder, lines.replace('~', '\n'))), options).toArray());
  }

  private static Set<Set<String>> edgesOf(Topology topology, List<String> names) {
    double[][] weights = topology.network().weights(0);
    Set<Set<String>> edges = new HashSet<>();
    for (int i = 0; i < weights.length; i++) {
      for (int j = 0; j < i; j++) {
        if (weights[i][j] > 0) {
          edges.add(Set.of(names.get(i), names.get(j)));
        }
      }
    }
    return edges;
  }

  /** A refusal must name an option, and that option must give the graph. */
  @ParameterizedTest
  @EnumSource
  @Tag("slow")
  void aRandomGraphComesBackOrTheOptionIsNamed(RandomGraph.Layout layout) {
    var random = new Random(layout.name().hashCode());
    int refusals = 0;
    for (int trial = 0; trial < 120; trial++) {
      RandomGraph graph = RandomGraph.of(random, 3 + random.nextInt(10));
      String text = graph.write(layout);
      if (graph.defeats(layout)) {
        assertThrows(BadInputException.class, () -> read(text), text);
        continue;
      }
      Topology topology;
      try {
        topology = read(text);
      } catch (BadInputException e) {
        refusals++;
        assertTrue(e.getMessage().contains("--graph-"), e.getMessage() + "\n" + text);
        boolean numbered = layout == RandomGraph.Layout.PANDAS_EDGES_WITH_INDEX_AND_NO_HEADER;
        topology = read(text, "--graph-columns", numbered ? "2,3" : "1,2");
      }
      assertEquals(
          graph.edges().stream()
              .map(edge -> Set.of(graph.names().get(edge[0]), graph.names().get(edge[1])))
              .collect(Collectors.toSet()),
          edgesOf(topology, RandomGraph.keepsNames(layout) ? topology.names() : graph.names()),
          text);
    }
    assertTrue(refusals < 4 || layout == RandomGraph.Layout.PANDAS_EDGES_WITH_INDEX_AND_NO_HEADER);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1 2 1~2 3 1~3 4 1",
        "source target~1 2 .5~2 3 .5~3 4 .5",
        "from to~1 1 2~2 2 3~3 3 4",
        "V1,V2~a,b~b,c~c,d",
        "0,1~a,b~b,c~c,d",
        "(0, 0),(0, 1),{}~(0, 1),(1, 1),{}~(1, 1),(1, 0),{}",
        "a,b~b,c~c,d~d",
        "a: [b]~b: ['c', 'a']~c: [d]",
        "Our links~,d,c,b,a~a,0,0,1,0~b,0,1,0,1~c,1,0,1,0~d,0,1,0,0",
        "FALSE TRUE FALSE FALSE~FALSE FALSE TRUE FALSE~FALSE FALSE FALSE TRUE~FALSE FALSE FALSE"
            + " FALSE",
        "%%MatrixMarket matrix array integer symmetric~4 4~0~1~0~0~0~1~0~0~1~0",
        "%%MatrixMarket matrix coordinate real general~4 4 4~1 2 1~2 3 1~3 4 1~1 4 0",
        "# note~Creator \"a~b\" graph [ edge [ source 9000000000 target 2 ] node [ id 9000000000 x"
            + " NAN ] node [ id 2 graphics [ id 7 Line [ ] ] ] node [ id 3 label \"C:\\\"~] node ["
            + " id 4 ] edge [ source 2 target 3 ] edge [ source 3 target 4 ] ]",
        "<graphml xmlns:y='urn:y'><graph edgedefault='directed'><node id='a'><y:node/></node><node"
            + " id='b'/><node id='c'/><node id='d'/><edge source='a' target='b'/><edge source='b'"
            + " target='a'/><edge source='b' target='c' directed='false'/><edge source='c'"
            + " target='d' directed='0'/></graph></graphml>"
      })
  void everyLayoutGivesThePath(String lines) {
    Network path = read(lines).network();
    assertEquals(4, path.agents());
    assertEquals(Network.path(4).rho(), path.rho(), 1e-12);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          0 1 2~1 2 3~2 3 4~3 4 0~4 0 1               | --graph-format adjlist or
          a knows b~b knows c~c knows a               | column 3 holds names of nodes too
          1,2~2,NA                                    | the number of a node is missing
          `1,2~#DIV/0!,2`                             | the number of a node is missing
          ,V1~1,2~2,3                                 | needs two node names
          New York Los Angeles {}                     | more than two names
          0 2~1 {}~2 {}                               | multiline adjacency list
          0 1 1 0 0~1 0 1 1 0~1 1 0 0 1               | matrix that is not square
          1 -1 0~-1 2 -1~0 -1 1                       | not a Laplacian
          ,a,b,c~a,1,-1,0~b,-1,2,-1~c,0,-1,1          | not a Laplacian
          0 1 0~0 0 1~1 0 0                           | add --directed, or --no-directed
          left,right~a,b~b,c                          | add --graph-header
          a b~B c                                     | 'b' and 'B' are different nodes
          graph [ node [ id 1 ] node [ id 1 ] ]       | two nodes are called '1'
          graph [ node [ id 1 ] edge [ source 1 target 2 ] ] | '2', which is not a node
          graph [ node [ id 1 ] node [ id 2 ] ]       | disconnected
          graph [ node [ id 1 ]                       | truncated
          graph [ ] graph [ ]                         | a second graph
          graph [ ]                                   | no nodes
          <graphml><graph><node id='a'/>              | truncated or damaged
          <graphml><graph><node id='a'><graph/></node></graph></graphml> | nested
          <graphml><graph><hyperedge/></graph></graphml> | hyperedge
          %%MatrixMarket matrix coordinate pattern general~2 3 1~1 2 | not square
          %%MatrixMarket matrix coordinate pattern general~2 2 2~1 2 | truncated
          %%MatrixMarket matrix coordinate pattern general~2 2 1~1 3 | not a column from 1 to 2
          %%MatrixMarket matrix array real general~2000000000 2000000000 | to 1,048,576
          %%MatrixMarket matrix array complex general~1 1~1 1 | real Matrix Market matrix
          <?xml version="1.0"?><gexf>                 | a GEXF network
          *Vertices 2~1 "a"                           | a Pajek network
          digraph g { a -> b }                        | a Graphviz DOT network
          >>graph6<<DQc                               | graph6
          `# a~b 1~# b~c 2`                           | an LGL network
          [[0, 1], [1, 2]]                            | JSON
          """)
  void whatIsDoubtfulOrDamagedIsRefusedWithItsCause(String lines, String cause) {
    assertRefused(cause, () -> read(lines));
  }

  @Test
  void theOptionsSettleWhatIsAmbiguous() {
    String either = "0 1 2~1 2 3~2 3 4~3 4 0~4 0 1";
    assertEquals(10, read(either, "--graph-format", "adjlist").edges().orElseThrow());
    assertEquals(5, read(either, "--graph-format", "edgelist").edges().orElseThrow());
    assertEquals(
        3, read("a knows b~b knows c~c knows a", "--graph-columns", "1,3").network().agents());
    assertRefused("its format is gml", () -> read("graph [ ]", "--graph-format", "mtx"));
    assertRefused("two columns", () -> read(either, "--graph-columns", "1"));
    assertRefused("describe a file", () -> NetworkOptionsTest.read("--graph-header"));
  }

  @Test
  void theHeaderOfPandasIsDoubtedOnlyWhereTheFileSuggestsIt() {
    String fromOne = "0,1~1,2~2,3~3,1";
    assertMentions("--graph-header", read(fromOne).warnings());
    assertEquals(List.of("1", "2", "3"), read(fromOne, "--graph-header").names());
    assertEquals(List.of(), read(fromOne, "--no-graph-header").warnings());
    assertEquals(List.of(), read("0,1~1,2~2,3").warnings());
    assertEquals(List.of(), read("0,1~1,2~2,0").warnings());
  }

  @ParameterizedTest
  @ValueSource(strings = {"oslo", "Oslo.", "Ｏslo"})
  void namesThatLookAlikeAreReported(String name) {
    assertMentions("'Oslo' and '" + name, read("Oslo Rome~Rome " + name).warnings());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0 1 0~0 0 1~1 0 0",
        "%%MatrixMarket matrix coordinate pattern general~3 3 3~1 2~2 3~3 1",
        "graph [ node [ id 0 ] node [ id 1 ] node [ id 2 ] edge [ source 0 target 1 ]"
            + " edge [ source 1 target 2 ] edge [ source 2 target 0 ] directed 1 ]",
        "<graphml><graph edgedefault='directed'><node id='0'/><node id='1'/><node id='2'/><edge"
            + " source='0' target='1'/><edge source='1' target='2'/><edge source='2' target='0'/>"
            + "</graph></graphml>"
      })
  void aDirectedFileNeedsTheUsersWord(String lines) {
    assertRefused("--directed", () -> read(lines));
    assertArrayEquals(
        Network.directedRing(3).weights(0), read(lines, "--directed").network().weights(0));
    assertArrayEquals(
        Network.ring(3).weights(0), read(lines, "--no-directed").network().weights(0));
  }

  @Test
  void xmlReadsNothingOutsideItself() {
    String outside = file(folder, "<node id='b'/><edge source='a' target='b'/>").toUri().toString();
    String graph = "<graphml><graph><node id='a'/>%s</graph></graphml>";
    assertRefused(
        "entities are never read",
        () ->
            read(
                "<!DOCTYPE graphml [<!ENTITY e SYSTEM '"
                    + outside
                    + "'>]>"
                    + graph.formatted("&e;")));
    assertRefused(
        "entities are never read",
        () ->
            read(
                "<!DOCTYPE graphml [<!ENTITY % p SYSTEM '"
                    + outside
                    + "'> %p;]>"
                    + graph.formatted("")));
    assertRefused(
        "entities are never read",
        () -> read("<!DOCTYPE graphml [<!ENTITY e 'x'>]>" + graph.formatted("&e;")));
    // The outside file is no DTD, so reading it would be an error.
    assertEquals(
        List.of("a"),
        read("<!DOCTYPE graphml SYSTEM '" + outside + "'>" + graph.formatted("")).names());
  }

  @ParameterizedTest
  @EnumSource(names = {"GML", "GRAPHML", "MATRIX_MARKET"})
  void aFileSavedAgainAsUtf16IsRead(RandomGraph.Layout layout) {
    Path file = file(folder, RandomGraph.ring(5).write(layout).getBytes(StandardCharsets.UTF_16));
    assertEquals(5, NetworkOptionsTest.read("--graph", file).edges().orElseThrow());
  }

  @Test
  @Tag("slow")
  void theStatedLimitsHold() {
    assertRefused(
        "over the limit of 1,048,576 nodes",
        () ->
            read(
                IntStream.rangeClosed(0, Limits.NODES)
                    .mapToObj(Integer::toString)
                    .collect(Collectors.joining(" ")),
                "--graph-format",
                "adjlist"));
    assertRefused(
        "a quote is not closed", () -> read("graph [ label \"" + "x~".repeat(200) + "\" ]"));
    assertRefused("truncated", () -> read("graph [ " + "a [ ".repeat(100_000)));
    assertRefused("damaged", () -> read("<graphml>" + "<a>".repeat(100_000)));
  }
}
