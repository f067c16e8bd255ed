package org.blocktrack.cli.report;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Where the agents of a network are drawn. */
final class Placement {
  /** A place, with y pointing down. */
  record Spot(double x, double y) {
    double distance(Spot other) {
      return Math.hypot(x - other.x, y - other.y);
    }
  }

  /** A longer path winds back and forth. */
  private static final int LONGEST_STRAIGHT_PATH = 10;

  private Placement() {}

  /** The spots start at 0 on both axes, and reach at most the size on either. */
  static List<Spot> of(String family, int[][] listeners, double size) {
    int agents = listeners.length;
    int columns = (int) Math.ceil(Math.sqrt(agents));
    IntFunction<Spot> spot =
        switch (family) {
          case "ring", "complete", "exponential" -> agent -> onCircle(agent, agents);
          case "star" -> agent -> agent == 0 ? new Spot(0, 0) : onCircle(agent - 1, agents - 1);
          case "grid" -> agent -> inRows(agent, columns, false);
          case "path" -> agent -> inRows(agent, Math.max(columns, LONGEST_STRAIGHT_PATH), true);
          default -> new StressLayout(listeners).solve()::get;
        };
    return fitted(IntStream.range(0, agents).mapToObj(spot).toList(), size);
  }

  /** Clockwise from the top, but two lie side by side. */
  static Spot onCircle(int place, int places) {
    double angle = 2 * Math.PI * place / places - Math.PI / (places > 2 ? 2 : 1);
    return new Spot(Math.cos(angle), Math.sin(angle));
  }

  private static Spot inRows(int agent, int columns, boolean winding) {
    int row = agent / columns;
    int column = agent % columns;
    return new Spot(winding && row % 2 == 1 ? columns - 1 - column : column, row);
  }

  private static List<Spot> fitted(List<Spot> spots, double size) {
    DoubleSummaryStatistics xs = spots.stream().mapToDouble(Spot::x).summaryStatistics();
    DoubleSummaryStatistics ys = spots.stream().mapToDouble(Spot::y).summaryStatistics();
    double span = Math.max(xs.getMax() - xs.getMin(), ys.getMax() - ys.getMin());
    double scale = span == 0 ? 0 : size / span;
    return spots.stream()
        .map(spot -> new Spot((spot.x() - xs.getMin()) * scale, (spot.y() - ys.getMin()) * scale))
        .toList();
  }
}
