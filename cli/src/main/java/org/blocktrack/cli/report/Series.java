package org.blocktrack.cli.report;

import java.util.List;

/**
 * One line of a chart.
 *
 * @param blewUp whether the run diverged: it then ends in a cross, and may leave the chart
 */
public record Series(Style style, List<Sample> samples, boolean blewUp) {
  /** A value with its band. */
  public record Sample(double x, double y, double low, double high) {
    public Sample(double x, double y) {
      this(x, y, y, y);
    }

    public static Sample of(double x, Interval y) {
      return new Sample(x, y.mean(), y.low(), y.high());
    }

    boolean finite() {
      return Double.isFinite(x) && Double.isFinite(y);
    }
  }

  /** A line's name and look, the same in every chart of a figure. Dash 0 is solid. */
  public record Style(String label, int colour, int dash) {
    private static final List<String> COLOURS =
        List.of("#0072b2", "#d55e00", "#009e73", "#b04fa0", "#c99700", "#222222");
    private static final List<String> DASHES = List.of("none", "7 4", "1.5 3.5", "9 3 2 3");

    /**
     * Paths from a point on the line. Each colour has its own, for readers who cannot tell colours.
     */
    private static final List<String> MARKERS =
        List.of(
            "m-3.2 0a3.2 3.2 0 1 0 6.4 0a3.2 3.2 0 1 0-6.4 0z",
            "m-3-3h6v6h-6z",
            "m0-4.2l3.8 6.6h-7.6z",
            "m0-4.4l4.4 4.4-4.4 4.4-4.4-4.4z",
            "m-4.5 0h9m-4.5-4.5v9",
            "m-3.5-4l7 4-7 4z");

    /** The look of the line with this place in a legend; 24 places differ. */
    public static Style numbered(String label, int place) {
      return new Style(label, place, place + place / (2 * COLOURS.size()));
    }

    Markup marker(double x, double y) {
      return new Markup()
          .add(
              "<path class=\"marker\" d=\"M%.1f %.1f%s\" fill=\"#fff\" stroke=\"%s\""
                  + " stroke-width=\"1.4\"/>",
              x, y, MARKERS.get(colour % MARKERS.size()), paint());
    }

    String paint() {
      return COLOURS.get(colour % COLOURS.size());
    }

    String pattern() {
      return DASHES.get(dash % DASHES.size());
    }
  }
}
