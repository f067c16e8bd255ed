package org.blocktrack.cli.report;

import java.nio.file.Path;
import java.util.List;
import org.blocktrack.cli.report.Series.Style;

/** A grid of charts, filled row by row, under one legend. It is an SVG image on its own. */
public record Figure(String title, int columns, List<Chart> charts) {
  private static final int LEGEND_LINE = 22;
  private static final int LONGEST_LABEL = 60;
  private static final int LETTER_WIDTH = 7;
  private static final int SWATCH = 58;

  public void write(Path svg) {
    draw().write(svg);
  }

  Markup draw() {
    List<Style> styles =
        charts.stream().flatMap(c -> c.lines().stream()).map(Series::style).distinct().toList();
    int width = columns * Chart.WIDTH;
    Markup body = new Markup();
    int top = drawLegend(body, styles, width);
    for (int i = 0; i < charts.size(); i++) {
      body.add(
          "<g transform=\"translate(%d %d)\" text-anchor=\"middle\">%s</g>",
          i % columns * Chart.WIDTH, top + i / columns * Chart.HEIGHT, charts.get(i).draw(styles));
    }
    return new Markup()
        .add(
            """
            <svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %1$d %2$d" \
            role="img" aria-label="%s" font-family="sans-serif" font-size="13" fill="#222">
            <rect width="%1$d" height="%2$d" fill="#fff"/>
            %s
            </svg>\
            """,
            width, top + Math.ceilDiv(charts.size(), columns) * Chart.HEIGHT, title, body);
  }

  /** Returns the legend's height. Pointing at an entry fades the other lines. */
  private int drawLegend(Markup svg, List<Style> styles, int width) {
    int cell =
        SWATCH + LETTER_WIDTH * styles.stream().mapToInt(k -> caption(k).length()).max().orElse(0);
    int perLine = Math.max(1, (width - 20) / cell);
    for (int i = 0; i < styles.size(); i++) {
      Style style = styles.get(i);
      svg.add(
          """
          <style>svg:has(.key%d:hover) .line:not(.line%1$d){opacity:.1}</style>
          <g class="key%1$d" transform="translate(%d %d)"><title>%s</title>\
          <path d="M0-4h30" stroke="%s" stroke-width="2.2" stroke-dasharray="%s"/>\
          <text x="36">%s</text></g>\
          """,
          i,
          20 + i % perLine * cell,
          (1 + i / perLine) * LEGEND_LINE,
          style.label(),
          style.paint(),
          style.pattern(),
          caption(style));
    }
    return Math.ceilDiv(styles.size(), perLine) * LEGEND_LINE + 8;
  }

  private String caption(Style style) {
    boolean blewUp =
        charts.stream()
            .flatMap(chart -> chart.lines().stream())
            .anyMatch(line -> line.blewUp() && line.style().equals(style));
    return style.label().replaceFirst("(?s)^(.{" + LONGEST_LABEL + "}).+", "$1…")
        + (blewUp ? " (× blew up)" : "");
  }
}
