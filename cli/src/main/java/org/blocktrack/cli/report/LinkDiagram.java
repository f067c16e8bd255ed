package org.blocktrack.cli.report;

import java.util.List;
import java.util.stream.IntStream;
import org.blocktrack.cli.data.network.Topology;
import org.blocktrack.cli.report.Placement.Spot;
import org.blocktrack.cli.report.Series.Style;

/** A network as dots and lines. Names, arrows and turns are left out as it grows. */
final class LinkDiagram {
  private static final int MOST_LABELS = 50;
  private static final int LONGEST_LABEL = 16;
  private static final int LETTER_WIDTH = 7;

  /** Turns are read from the dense weights, and each needs a colour. */
  private static final int MOST_AGENTS_IN_TURNS = 200;

  private static final int MOST_TURNS = 6;

  private final Topology topology;
  private final int[][] listeners;
  private final boolean directed;
  private final long links;
  private final int agents;
  private final boolean numbered;
  private final double radius;
  private final List<Spot> spots;

  LinkDiagram(Topology topology, int[][] listeners, boolean directed, long links) {
    this.topology = topology;
    this.listeners = listeners;
    this.directed = directed;
    this.links = links;
    agents = listeners.length;
    // A number fits inside its dot, and a name stands above it.
    numbered =
        agents <= MOST_LABELS
            && IntStream.range(0, agents).allMatch(agent -> name(agent).length() <= 2);
    radius = numbered ? 11 : Math.clamp(40 / Math.sqrt(agents), 1, 5);
    double size = Math.clamp(120 * Math.sqrt(agents), 0, 560);
    spots = Placement.of(topology.wiring().family(), listeners, size);
  }

  private String name(int agent) {
    return topology.names().isEmpty() ? Integer.toString(agent) : topology.names().get(agent);
  }

  Markup draw() {
    Markup body = new Markup();
    List<Style> turns = drawLinks(body);
    IntStream.range(0, agents).forEach(agent -> drawAgent(body, agent));
    int top = 24;
    int side = numbered || agents > MOST_LABELS ? top : LONGEST_LABEL * LETTER_WIDTH / 2;
    int width = 2 * side + (int) spots.stream().mapToDouble(Spot::x).max().orElseThrow();
    int height = 2 * top + (int) spots.stream().mapToDouble(Spot::y).max().orElseThrow();
    Markup image =
        new Markup()
            .add("<g transform=\"translate(%d %d)\">%s</g>", side, top, body)
            .asImage(width, height, "The network");
    return new Markup()
        .add(
            "<div class=\"figure\">%s%s</div>",
            new Legend(turns, List.of(), false).drawFlowing(), image);
  }

  /** Returns the looks of the turns, if they are told apart. */
  private List<Style> drawLinks(Markup svg) {
    int period = topology.wiring().period();
    if (period == 1 || period > MOST_TURNS || agents > MOST_AGENTS_IN_TURNS) {
      drawLinks(svg, listeners, "#667", 0);
      return List.of();
    }
    List<Style> turns =
        IntStream.range(0, period)
            .mapToObj(turn -> new Style("turn " + (turn + 1), turn, 0))
            .toList();
    for (int turn = 0; turn < period; turn++) {
      drawLinks(svg, topology.network().listeners(turn), turns.get(turn).paint(), turn);
    }
    return turns;
  }

  private void drawLinks(Markup svg, int[][] heard, String paint, int place) {
    // Many lines for each agent are drawn faintly, so that they do not merge.
    double opacity = Math.clamp(Math.sqrt(Math.max(40.0, 2.0 * agents) / (links + 1)), 0.2, 1);
    svg.add(
        "<g class=\"line line%d\" stroke=\"%s\" fill=\"%2$s\" stroke-opacity=\"%.2f\""
            + " stroke-width=\"%.1f\">",
        place, paint, opacity, Math.clamp(radius / 3, 0.5, 1.5));
    for (int from = 0; from < agents; from++) {
      for (int to : heard[from]) {
        if (directed || from < to) {
          drawLink(svg, spots.get(from), spots.get(to));
        }
      }
    }
    svg.add("</g>");
  }

  private void drawLink(Markup svg, Spot from, Spot to) {
    svg.add("<path d=\"M%.1f %.1fL%.1f %.1f\"/>", from.x(), from.y(), to.x(), to.y());
    // The head stands past the middle, clear of names and of the head of a link that runs back.
    double head = Math.min(2 * radius, 9);
    if (directed && from.distance(to) > 2 * radius + head) {
      double degrees = Math.toDegrees(Math.atan2(to.y() - from.y(), to.x() - from.x()));
      double tip = Math.max(0.66 * from.distance(to), (from.distance(to) + head) / 2);
      svg.add(
          "<path class=\"arrow\" transform=\"translate(%.1f %.1f) rotate(%.0f)\""
              + " d=\"M%.1f 0l%.1f %.1fv%.1fz\" stroke=\"none\"/>",
          from.x(), from.y(), degrees, tip, -head, -0.4 * head, 0.8 * head);
    }
  }

  private void drawAgent(Markup svg, int agent) {
    Spot spot = spots.get(agent);
    svg.add(
        "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.1f\" fill=\"#234\"><title>%s</title></circle>",
        spot.x(), spot.y(), radius, name(agent));
    if (numbered) {
      svg.add(
          "<text x=\"%.1f\" y=\"%.1f\" font-size=\"12\" fill=\"#fff\">%s</text>",
          spot.x(), spot.y() + 4, name(agent));
    } else if (agents <= MOST_LABELS) {
      svg.add(
          "<text x=\"%.1f\" y=\"%.1f\" font-size=\"12\" stroke=\"#fff\" stroke-width=\"3\""
              + " paint-order=\"stroke\">%s</text>",
          spot.x(), spot.y() - radius - 4, Markup.shorten(name(agent), LONGEST_LABEL));
    }
  }
}
