package org.blocktrack.cli.report;

import java.util.List;
import org.blocktrack.cli.report.Series.Style;

/** The names of a figure's lines. Pointing at an entry fades the other lines. */
record Legend(List<Style> styles, List<Style> blownUp, boolean marked) {
  private static final int LINE = 22;
  private static final int LONGEST_LABEL = 60;
  private static final int LETTER_WIDTH = 7;
  private static final int SWATCH = 58;

  int leastWidth() {
    return 20 + widestEntry();
  }

  int height(int width) {
    return Math.ceilDiv(styles.size(), perLine(width)) * LINE + 8;
  }

  /** In aligned columns, for the top of an image. */
  Markup draw(int width) {
    Markup svg = new Markup();
    int perLine = perLine(width);
    for (int i = 0; i < styles.size(); i++) {
      svg.add("%s", entry(i, 20 + i % perLine * widestEntry(), (i / perLine + 1) * LINE));
    }
    return svg;
  }

  /** As HTML, with an image for each entry. */
  Markup drawFlowing() {
    Markup html = new Markup().add("<div class=\"flow\">");
    for (int i = 0; i < styles.size(); i++) {
      Style style = styles.get(i);
      html.add("%s", entry(i, 0, LINE - 6).asImage(width(style), LINE, caption(style)));
    }
    return html.add("</div>");
  }

  private Markup entry(int place, int x, int y) {
    Style style = styles.get(place);
    return new Markup()
        .add(
            """
            <style>:is(svg,.figure):has(.key%d:hover) .line:not(.line%1$d){opacity:.1}</style>
            <g class="key%1$d" transform="translate(%d %d)"><title>%s</title>\
            <path d="M0-4h30" stroke="%s" stroke-width="2.2" stroke-dasharray="%s"/>%s\
            <text x="36" text-anchor="start">%s</text></g>\
            """,
            place,
            x,
            y,
            style.label(),
            style.paint(),
            style.pattern(),
            marked ? style.marker(15, -4) : "",
            caption(style));
  }

  private int perLine(int width) {
    return Math.max(1, (width - 20) / widestEntry());
  }

  private int widestEntry() {
    return styles.stream().mapToInt(this::width).max().orElse(SWATCH);
  }

  private int width(Style style) {
    return SWATCH + LETTER_WIDTH * caption(style).length();
  }

  private String caption(Style style) {
    return Markup.shorten(style.label(), LONGEST_LABEL)
        + (blownUp.contains(style) ? " (× blew up)" : "");
  }
}
