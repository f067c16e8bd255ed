package org.blocktrack.cli.report;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.blocktrack.cli.report.Series.Sample;
import org.blocktrack.cli.report.Series.Style;

/** One panel of a {@link Figure}: two axes, and lines with their bands. */
public final class Chart {
  static final int WIDTH = 364;
  static final int HEIGHT = 290;

  private static final int LEFT = 88;
  private static final int RIGHT = WIDTH - 16;
  private static final int TOP = 26;
  private static final int BOTTOM = HEIGHT - 50;
  private static final int MARKER_GAP = 4;

  /** A run that blew up may stretch the scale this many times above the others and its start. */
  private static final double HEADROOM = 100;

  /** The level below which values are not known. A line that reaches it ends in an arrow. */
  record Floor(double level, String label) {
    static final Floor NONE = new Floor(Double.NEGATIVE_INFINITY, "");
  }

  private final String title;
  private final String xLabel;
  private final String yLabel;
  private final List<Series> lines;
  private final Floor floor;
  private final Axis horizontal;
  private final Axis vertical;

  public Chart(String title, String xLabel, String yLabel, List<Series> lines) {
    this(title, xLabel, yLabel, lines, Floor.NONE);
  }

  Chart(String title, String xLabel, String yLabel, List<Series> lines, Floor floor) {
    this(title, xLabel, yLabel, lines, floor, Axis::covering);
  }

  /** The last argument gives the vertical scale for some values. */
  Chart(
      String title,
      String xLabel,
      String yLabel,
      List<Series> lines,
      Floor floor,
      Function<double[], Axis> scale) {
    this.floor = floor;
    this.title = title;
    this.xLabel = xLabel;
    this.yLabel = yLabel;
    this.lines = List.copyOf(lines);
    horizontal =
        Axis.covering(lines.stream().flatMap(Chart::drawn).mapToDouble(Sample::x).toArray());
    double ceiling = HEADROOM * lines.stream().mapToDouble(Chart::reach).max().orElse(0);
    vertical =
        scale.apply(
            lines.stream()
                .flatMap(Chart::drawn)
                .flatMapToDouble(sample -> DoubleStream.of(sample.y(), sample.high()))
                .map(value -> Math.max(floor.level(), Math.min(value, ceiling)))
                .toArray());
  }

  /** A line that rises from 0, as a consensus error does, is drawn from its second point. */
  private static Stream<Sample> drawn(Series line) {
    List<Sample> finite = line.samples().stream().filter(Sample::finite).toList();
    boolean rises = finite.size() > 1 && finite.getFirst().y() == 0 && finite.get(1).y() > 0;
    return finite.stream().skip(rises ? 1 : 0);
  }

  /** Ends a line where it leaves the scale for good, since along the edge it would look settled. */
  private List<Sample> visible(Series line) {
    List<Sample> samples = drawn(line).toList();
    int end = samples.size();
    while (end > 1 && offScale(samples.get(end - 1)) && offScale(samples.get(end - 2))) {
      end--;
    }
    return samples.subList(0, end);
  }

  private boolean offScale(Sample sample) {
    return vertical.place(sample.y()) >= 1 || sunk(sample);
  }

  private boolean sunk(Sample sample) {
    return sample.y() <= floor.level();
  }

  private static double reach(Series line) {
    DoubleStream positive = drawn(line).mapToDouble(Sample::y).filter(value -> value > 0);
    return (line.blewUp() ? positive.findFirst() : positive.max()).orElse(0);
  }

  String name() {
    return yLabel + " against " + xLabel;
  }

  List<Series> lines() {
    return lines;
  }

  /** The lines are classed by their pens' places in the legend. */
  Markup draw(List<Style> legend) {
    Markup svg = frame();
    if (lines.stream().flatMap(Chart::drawn).findAny().isEmpty()) {
      return text(svg, (LEFT + RIGHT) / 2.0, (TOP + BOTTOM) / 2.0, "no finite values");
    }
    drawTicks(svg);
    if (lines.stream().flatMap(Chart::drawn).anyMatch(this::sunk)) {
      drawFloor(svg);
    }
    for (Series line : lines) {
      svg.add(
          "<g class=\"line line%d\" stroke=\"%s\" fill=\"%2$s\"><title>%s</title>",
          legend.indexOf(line.style()), line.style().paint(), line.style().label());
      drawLine(svg, line);
      svg.add("</g>");
    }
    return svg;
  }

  private Markup frame() {
    Markup svg = new Markup();
    svg.add(
        "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"none\" stroke=\"#888\"/>",
        LEFT, TOP, RIGHT - LEFT, BOTTOM - TOP);
    text(svg.add("<g font-weight=\"bold\">"), (LEFT + RIGHT) / 2.0, TOP - 9, title).add("</g>");
    text(svg, (LEFT + RIGHT) / 2.0, BOTTOM + 37, xLabel);
    return text(svg.add("<g transform=\"rotate(-90)\">"), -(TOP + BOTTOM) / 2.0, 16, yLabel)
        .add("</g>");
  }

  private static Markup text(Markup svg, double x, double y, Object content) {
    return svg.add("<text x=\"%.1f\" y=\"%.1f\">%s</text>", x, y, content);
  }

  private void drawTicks(Markup svg) {
    for (Axis.Tick tick : horizontal.ticks()) {
      double x = across(tick.place());
      svg.add("<path d=\"M%.1f %dV%d\" stroke=\"#0002\"/>", x, TOP, BOTTOM);
      text(svg, x, BOTTOM + 18, tick.label());
    }
    svg.add("<g text-anchor=\"end\">");
    for (Axis.Tick tick : vertical.ticks()) {
      double y = up(tick.place());
      svg.add("<path d=\"M%d %.1fH%d\" stroke=\"#0002\"/>", LEFT, y, RIGHT);
      text(svg, LEFT - 6, y + 4, tick.label());
    }
    svg.add("</g>");
    if (horizontal.zeroApart()) {
      svg.add(
          "<path d=\"M%.1f %dl3-8m1 8l3-8\" stroke=\"#555\"/>",
          across(Axis.gapPlace()) - 3, BOTTOM + 4);
    }
    if (vertical.zeroApart()) {
      svg.add(
          "<path d=\"M%d %.1fl8-3m-8-1l8-3\" stroke=\"#555\"/>", LEFT - 4, up(Axis.gapPlace()) + 3);
    }
  }

  private void drawFloor(Markup svg) {
    double y = height(floor.level());
    svg.add(
        """
        <rect x="%d" y="%.1f" width="%d" height="%.1f" fill="#0003"/>\
        <text x="%d" y="%.1f" text-anchor="start" font-size="11" fill="#555">%s</text>\
        """,
        LEFT, y, RIGHT - LEFT, BOTTOM - y, LEFT + 4, y - 4, floor.label());
  }

  private void drawLine(Markup svg, Series line) {
    List<Sample> samples = visible(line);
    if (samples.isEmpty()) {
      return;
    }
    List<Sample> banded =
        samples.stream().filter(s -> s.low() < s.high() || s.low() == s.y()).toList();
    if (banded.stream().anyMatch(sample -> sample.low() < sample.high())) {
      svg.add(
          "<polygon points=\"%s %s\" stroke=\"none\" fill-opacity=\"0.16\"/>",
          points(banded, Sample::high), points(banded.reversed(), Sample::low));
    }
    svg.add(
        "<polyline points=\"%s\" fill=\"none\" stroke-width=\"1.8\" stroke-dasharray=\"%s\"/>",
        points(samples, Sample::y), line.style().pattern());
    // Staggered, so that the markers of lines that run together do not hide each other.
    for (int index = line.style().colour() % MARKER_GAP;
        index < samples.size() - 1;
        index += MARKER_GAP) {
      Sample sample = samples.get(index);
      svg.add("%s", line.style().marker(across(horizontal.place(sample.x())), height(sample.y())));
    }
    double x = across(horizontal.place(samples.getLast().x()));
    double y = height(samples.getLast().y());
    if (line.blewUp()) {
      svg.add("<path d=\"M%.1f %.1fl10 10m0-10l-10 10\" stroke-width=\"2\"/>", x - 5, y - 5);
    } else if (sunk(samples.getLast())) {
      svg.add("<path d=\"M%.1f %.1fh7l-3.5 6z\"/>", x - 3.5, y);
    } else {
      svg.add("<circle cx=\"%.1f\" cy=\"%.1f\" r=\"2.2\"/>", x, y);
    }
  }

  private String points(List<Sample> samples, ToDoubleFunction<Sample> value) {
    return samples.stream()
        .map(
            sample ->
                String.format(
                    Locale.ROOT,
                    "%.1f,%.1f",
                    across(horizontal.place(sample.x())),
                    height(value.applyAsDouble(sample))))
        .collect(Collectors.joining(" "));
  }

  private double height(double value) {
    return up(vertical.place(Math.max(floor.level(), value)));
  }

  private static double across(double place) {
    return LEFT + place * (RIGHT - LEFT);
  }

  private static double up(double place) {
    return BOTTOM - place * (BOTTOM - TOP);
  }
}
