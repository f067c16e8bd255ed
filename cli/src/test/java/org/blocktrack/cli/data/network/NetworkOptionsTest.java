package org.blocktrack.cli.data.network;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.blocktrack.cli.data.Fixtures.assertMentions;
import static org.blocktrack.cli.data.Fixtures.assertRefused;
import static org.blocktrack.cli.data.Fixtures.doubles;
import static org.blocktrack.cli.data.Fixtures.file;
import static org.blocktrack.cli.data.Fixtures.npy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.blocktrack.Network;
import org.blocktrack.cli.SharedFiles;
import org.blocktrack.cli.command.NetworkOptions;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.ReadLog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class NetworkOptionsTest {
  @TempDir Path folder;

  static Topology read(Object... arguments) {
    String[] words = Stream.of(arguments).map(String::valueOf).toArray(String[]::new);
    return CommandLine.populateCommand(new NetworkOptions(), words).load(0);
  }

  private static void assertAlike(Network expected, Topology actual) {
    assertEquals(expected.agents(), actual.network().agents());
    assertEquals(expected.rho(), actual.network().rho(), 1e-12);
  }

  @Test
  void namedGraphsAreBuilt() {
    assertAlike(Network.ring(5), read());
    assertAlike(Network.grid(6), read("--graph", "grid", "--agents", 6));
    assertAlike(Network.directedRing(5), read("--directed"));
    assertAlike(Network.random(9, 0.5, 0), read("--graph", "random:0.5", "--agents", 9));
    assertAlike(Network.ring(6).alternating(2), read("--agents", 6, "--alternate", 2));
    assertRefused("complete, path", () -> read("--graph", "rign"));
    assertRefused("above 0", () -> read("--graph", "random:2"));
    assertRefused("no direction", () -> read("--graph", "star", "--directed"));
    assertRefused("at least 1", () -> read("--agents", 0));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0 1\n1 2\n2 3",
        "\ufeff# path\r\n10\t9\r\n\r\n10\t200 # far\r\n200\t3\r\n9\t10\r\n3\t3\r\n",
        "My network\nu v\n1 2\n2.0 3\n3 4e0\n",
        "Source,Target,Weight\nNew York,Köln,2\nKöln,\"Rome, IT\",1\n\"Rome, IT\",Oslo,1\n",
        "Links;;\n;;\nid;to;from\n1;b;a\n2;c;b\n3;d;c\n",
        "a b {'weight': 1, 'x': 2}\nb c {}\nc d {'weight': 3, 'x': 1}\n",
        "a b 0,5\nb c 0,5\nc d 1\n",
        "1.1 1.10\n1.10 1.100\n1.100 x\n",
      })
  void everySpellingGivesTheSamePath(String text) {
    assertAlike(Network.path(4), read("--graph", file(folder, text)));
  }

  @Test
  void nodesAreNumberedByValueOrByAppearance() {
    Topology numbered = read("--graph", file(folder, "10 9\n9 2\n"));
    assertEquals(List.of("2", "9", "10"), numbered.names());
    assertMentions("6 of the ids", numbered.warnings());
    assertEquals(List.of("z", "a", "m"), read("--graph", file(folder, "z a\na m\n")).names());
  }

  @Test
  void aHeaderDecidesWhichWayEdgesPoint() {
    EdgeList list =
        GraphFile.read(
            file(folder, "target,source\n1,0\n0,1\n2,1\n"),
            new GraphLayout(null, null, List.of()),
            true,
            new ReadLog());
    assertArrayEquals(new int[][] {{0, 1}, {1, 0}, {1, 2}}, list.edges());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a b/c d/d e       | connected
          1 2/2 3/4         | line 3: an edge needs two node names
          1 2 3/2 3/3 4     | line 2: it has 2 fields
          .5 .5 0/.5 .25 .25/0 .25 .75 | --weights
          source target     | no edges
          """)
  void badEdgeListsAreRefusedWithTheirCause(String lines, String cause) {
    assertRefused(cause, () -> read("--graph", file(folder, lines.replace('/', '\n'))));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.75 0.25\n0.25 0.75\n",
        "0,75;0,25\n0,25;0,75",
        "3/4,1/4\n1/4,3/4",
        ",a,b\na,.75,.25\nb,.25,.75",
        ",0,1\n0,.75,.25\n1,.25,.75",
        "\"V1\" \"V2\"\n\"1\" .75 .25\n\"2\" .25 .75",
        "%%MatrixMarket matrix coordinate real symmetric\n2 2 3\n1 1 .75\n2 1 .25\n2 2 .75"
      })
  void everySpellingGivesTheSameMatrix(String text) {
    assertEquals(0.5, read("--weights", file(folder, text)).network().rho(), 1e-12);
  }

  @ParameterizedTest
  @ValueSource(strings = {"%.2f", "%.5f", "%.3g", "%.8e", "float"})
  void roundedWeightsAreMendedAndStaySymmetric(String format) {
    Network exact = Network.random(9, 0.7, 3);
    DoubleFunction<String> digits =
        weight ->
            format.equals("float")
                ? "" + (double) (float) weight
                : String.format(Locale.ROOT, format, weight);
    String text =
        Stream.of(exact.weights(0))
            .map(row -> DoubleStream.of(row).mapToObj(digits).collect(Collectors.joining(",")))
            .collect(Collectors.joining("\n"));
    Topology mended = read("--weights", file(folder, text));
    assertMentions("rounding", mended.warnings());
    double[][] weights = mended.network().weights(0);
    for (int i = 0; i < 9; i++) {
      assertArrayEquals(exact.weights(0)[i], weights[i], format.equals("%.2f") ? 0.01 : 0.001);
      for (int j = 0; j < i; j++) {
        assertEquals(weights[i][j], weights[j][i]);
      }
    }
  }

  @Test
  void roundedWeightsOfEveryKindAreMendedButWrongOnesAreNot() {
    Path circulant = file(folder, ".667 .334 0\n0 .667 .334\n.334 0 .667\n");
    assertEquals(Math.sqrt(1 / 3.0), read("--weights", circulant).network().rho(), 1e-3);
    Path rows = file(folder, ".333 .333 .333\n.5 .5 0\n0 .5 .5\n");
    Path columns = file(folder, ".333 .5 0\n.333 .5 .5\n.333 0 .5\n");
    assertEquals(2, read("--weights", rows, "--tracker-weights", columns).warnings().size());
    for (String third : List.of("0.333251953125", "0.33329999446868896", "0.3333333433")) {
      Path rounded = file(folder, ((third + " ").repeat(3) + "\n").repeat(3));
      assertEquals(0, read("--weights", rounded).network().rho(), 1e-12);
    }
    for (String wrong :
        List.of(
            (".01 ".repeat(190) + "\n").repeat(190),
            ".5 .4\n.4 .5",
            ".50001 .499\n.499 .50001",
            ".5000000000001 .500001\n.500001 .5")) {
      assertRefused("sums to", () -> read("--weights", file(folder, wrong)));
    }
  }

  @Test
  void matricesAreChecked() {
    Path npy = file(folder, npy("<f8", false, "2, 2", doubles(LITTLE_ENDIAN, .75, .25, .25, .75)));
    assertEquals(0.5, read("--weights", npy).network().rho(), 1e-12);
    assertRefused("has 2 nodes", () -> read("--weights", npy, "--agents", 3));
    assertRefused("square", () -> read("--weights", file(folder, "0 1\n1 2\n2 0\n")));
    Path rows = file(folder, ".5 .5\n.25 .75\n");
    assertRefused("olumn", () -> read("--weights", rows));
    Path columns = file(folder, ".5 .25\n.5 .75\n");
    assertEquals(2, read("--weights", rows, "--tracker-weights", columns).network().agents());
  }

  @ParameterizedTest
  @CsvSource({
    "graphs/karate.edgelist, '34 nodes, 77 edges'",
    "graphs/Abilene.gml, '11 nodes, 14 edges'",
    "graphs/Abilene.graphml, '11 nodes, 14 edges'",
    "graphs/chesapeake.mtx, '39 nodes, 170 edges'",
    "derived/Abilene.edges, '11 nodes, 14 edges'",
    "derived/Cogentco.edges, '197 nodes, 243 edges'",
    "derived/Geant2012.edges, '40 nodes, 61 edges'",
    "derived/DialtelecomCz.edges, '138 nodes, 151 edges'"
  })
  void publicNetworksHaveTheirKnownSize(String name, String size) {
    assertMentions(size, List.of(read("--graph", SharedFiles.path("data/" + name)).description()));
  }

  @Test
  void aDamagedEdgeListIsRefusedOrIsANetwork() {
    var random = new Random(1);
    byte[] tricky = "\"\n,;# \t{0a".getBytes(UTF_8);
    for (int trial = 0; trial < 150; trial++) {
      byte[] bytes = "from to\n1 2\n2 3\n3 4\n4 1\n".getBytes(UTF_8);
      for (int at : random.ints(3, 0, bytes.length).toArray()) {
        bytes[at] = tricky[random.nextInt(tricky.length)];
      }
      Path file = file(folder, bytes);
      try {
        assertTrue(read("--graph", file).network().rho() < 1);
      } catch (BadInputException e) {
        assertTrue(e.getMessage().startsWith(file.toString()), e::getMessage);
      }
    }
  }
}
