package org.blocktrack.cli.report;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.blocktrack.cli.report.Series.Style;

/** A grid of charts, filled row by row, under one legend. It is an SVG image on its own. */
public record Figure(String title, int columns, List<Chart> charts) {
  public void write(Path svg) {
    draw().write(svg);
  }

  /** Each chart with the legend, in a file named for its axes. */
  void writeEach(Path folder) {
    for (Chart chart : charts) {
      String name =
          chart
              .name()
              .toLowerCase(Locale.ROOT)
              .replaceAll("[^a-z]+", " ")
              .strip()
              .replace(' ', '-');
      new Figure(chart.name(), 1, List.of(chart)).write(folder.resolve(name + ".svg"));
    }
  }

  Markup draw() {
    Legend legend = legend();
    int width = Math.max(columns * Chart.WIDTH, legend.leastWidth());
    int top = legend.height(width);
    Markup body = legend.draw(width);
    for (int i = 0; i < charts.size(); i++) {
      body.add(
          "<g transform=\"translate(%d %d)\">%s</g>",
          i % columns * Chart.WIDTH,
          top + i / columns * Chart.HEIGHT,
          charts.get(i).draw(legend.styles()));
    }
    return body.asImage(width, top + Math.ceilDiv(charts.size(), columns) * Chart.HEIGHT, title);
  }

  /** As HTML, in which the browser chooses the columns. */
  Markup drawFlowing() {
    Legend legend = legend();
    Markup html = new Markup().add("<div class=\"figure\">%s", legend.drawFlowing());
    html.add("<div class=\"flow\">");
    for (Chart chart : charts) {
      html.add("%s", chart.draw(legend.styles()).asImage(Chart.WIDTH, Chart.HEIGHT, chart.name()));
    }
    return html.add("</div></div>");
  }

  private Legend legend() {
    List<Series> lines = charts.stream().flatMap(chart -> chart.lines().stream()).toList();
    List<Style> blownUp = lines.stream().filter(Series::blewUp).map(Series::style).toList();
    return new Legend(lines.stream().map(Series::style).distinct().toList(), blownUp, true);
  }
}
