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

    /** The look of the line with this place in a legend; 24 places differ. */
    public static Style numbered(String label, int place) {
      return new Style(label, place, place / COLOURS.size());
    }

    String paint() {
      return COLOURS.get(colour % COLOURS.size());
    }

    String pattern() {
      return DASHES.get(dash % DASHES.size());
    }
  }
}
