package org.blocktrack.cli.report;

import java.util.Arrays;
import org.blocktrack.model.internal.text.MessageText;

/** The adjacency matrix of a network, in a bounded number of cells. */
record LinkMatrix(int[][] listeners) {
  private static final int MOST_CELLS = 64;
  private static final int SIDE = 384;
  private static final int LEFT = 70;
  private static final int TOP = 26;

  /** Even one link must show. */
  private static final double FAINTEST = 0.15;

  private int agentsInCell() {
    return Math.ceilDiv(listeners.length, MOST_CELLS);
  }

  String caption() {
    return "That is too many to draw one by one, so this is the matrix of who hears whom. A cell"
        + " stands for "
        + MessageText.count(agentsInCell(), "agent")
        + " each way, and is darker the more links it holds.";
  }

  Markup draw() {
    double[][] shares = shares();
    double most = Arrays.stream(shares).flatMapToDouble(Arrays::stream).max().orElseThrow();
    Markup svg = new Markup();
    svg.add(
        "<g transform=\"translate(%d %d) scale(%.4f)\" fill=\"#0072b2\""
            + " shape-rendering=\"crispEdges\">",
        LEFT, TOP, (double) SIDE / shares.length);
    for (int row = 0; row < shares.length; row++) {
      for (int column = 0; column < shares.length; column++) {
        if (shares[row][column] > 0) {
          svg.add(
              "<path d=\"M%d %dh1v1h-1\" opacity=\"%.2f\"/>",
              column, row, FAINTEST + (1 - FAINTEST) * shares[row][column] / most);
        }
      }
    }
    return frame(svg.add("</g>")).asImage(LEFT + SIDE + 2, TOP + SIDE + 2, "The network's matrix");
  }

  /** The share of each cell's pairs that are linked. The last cells may have fewer agents. */
  private double[][] shares() {
    int size = agentsInCell();
    int cells = Math.ceilDiv(listeners.length, size);
    double[][] shares = new double[cells][cells];
    for (int from = 0; from < listeners.length; from++) {
      for (int to : listeners[from]) {
        shares[to / size][from / size] += 1.0 / agentsBeside(to) / agentsBeside(from);
      }
    }
    return shares;
  }

  private int agentsBeside(int agent) {
    return Math.min(agentsInCell(), listeners.length - agent + agent % agentsInCell());
  }

  private Markup frame(Markup svg) {
    return svg.add(
        """
        <g transform="translate(%d %d)">\
        <rect width="%d" height="%3$d" fill="none" stroke="#888"/>\
        <text x="%d" y="-8">sender</text>\
        <text transform="rotate(-90)" x="-%4$d" y="-10">receiver</text>\
        <g text-anchor="end"><text x="8" y="-8">0</text><text x="%3$d" y="-8">%s</text>\
        <text x="-6" y="11">0</text><text x="-6" y="%3$d">%5$s</text></g></g>\
        """,
        LEFT, TOP, SIDE, SIDE / 2, MessageText.number(listeners.length - 1));
  }
}
