package org.blocktrack.cli.report;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.blocktrack.cli.command.NetworkOptions;
import org.blocktrack.cli.data.network.Topology;
import org.blocktrack.cli.report.Placement.Spot;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.xml.sax.InputSource;
import picocli.CommandLine;

class NetworkPictureTest {
  private static Topology topology(String... options) {
    return CommandLine.populateCommand(new NetworkOptions(), options).load(0);
  }

  /** It must be well formed, and have no odd coordinate. */
  private static String draw(Topology topology) throws Exception {
    String markup = new NetworkPicture(topology).draw().toString();
    DocumentBuilderFactory.newInstance()
        .newDocumentBuilder()
        .parse(new InputSource(new StringReader(markup)));
    assertFalse(markup.contains("NaN") || markup.contains("Infinity"));
    return markup;
  }

  private static int count(String text, String pattern) {
    return text.split(pattern, -1).length - 1;
  }

  @ParameterizedTest
  @CsvSource({
    "--agents 1, 1, 0, 0",
    "--agents 1 --graph star, 1, 0, 0",
    "--agents 1 --graph random:0.5, 1, 0, 0",
    "--agents 2, 2, 1, 0",
    "--agents 6 --directed, 6, 6, 6",
    "--agents 7 --graph star, 7, 6, 0",
    "--agents 23 --graph path, 23, 22, 0",
    "--agents 9 --graph grid --alternate 3, 9, 12, 0",
    "--agents 9 --graph grid --alternate 8, 9, 12, 0",
    "--agents 6 --graph complete, 6, 15, 0",
    "--agents 6 --graph random:1, 6, 15, 0",
    "--agents 2500 --graph grid, 2500, 4900, 0"
  })
  void everyAgentAndLinkIsDrawnOnce(String options, int agents, int links, int arrows)
      throws Exception {
    String svg = draw(topology(options.split(" ")));
    assertEquals(agents, count(svg, "<circle"));
    assertEquals(links, count(svg, "<path d=\"M[^\"]*L"));
    assertEquals(arrows, count(svg, "class=\"arrow\""));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ring",
        "ring --directed",
        "path",
        "star",
        "grid",
        "exponential",
        "exponential --directed"
      })
  void theLinksAreThoseOfTheWeights(String graph) {
    Topology topology = topology(("--agents 11 --graph " + graph).split(" "));
    assertArrayEquals(topology.network().listeners(0), topology.wiring().whole().listeners(0));
  }

  @Test
  void anArrowPointsFromTheSender() throws Exception {
    Topology ring = topology("--agents", "4", "--directed");
    assertArrayEquals(new int[] {1}, ring.network().listeners(0)[0]);
    // Agent 0 is at the top, and agent 1 at the right.
    assertTrue(draw(ring).contains("translate(120.0 0.0) rotate(45)"));
  }

  @Test
  void eachTurnHasAnEntryInTheLegend() throws Exception {
    assertEquals(3, count(draw(topology("--alternate", "3")), ">turn \\d</text>"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"--agents 200 --graph complete", "--agents 50000 --graph star"})
  void aCrowdBecomesASmallMatrix(String options) throws Exception {
    String svg = draw(topology(options.split(" ")));
    assertTrue(svg.contains(">receiver<"));
    assertTrue(svg.length() < 200_000);
  }

  @Test
  void namesStayText(@TempDir Path folder) throws Exception {
    Path edges =
        Files.writeString(folder.resolve("graph.txt"), "<b>R&D 100%s\n100%s Oslo\nOslo <b>R&D\n");
    String svg = draw(topology("--graph", edges.toString()));
    assertTrue(svg.contains(">&lt;b&gt;R&amp;D</text>"));
    assertTrue(svg.contains(">100%s</text>"));
  }

  @Test
  void distancesFollowHops() {
    int[][] shuffledPath = {{3}, {4}, {}, {1}, {2}};
    List<Spot> spots = new StressLayout(shuffledPath).solve();
    assertEquals(1, spots.get(0).distance(spots.get(3)), 0.1);
    assertEquals(4, spots.get(0).distance(spots.get(2)), 0.1);
  }
}
