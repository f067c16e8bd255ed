package org.blocktrack.cli.report;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** One HTML file with its style and figures inside. Whatever text it is given stays text. */
public final class Page {
  private static final String FRAME =
      """
      <!DOCTYPE html>
      <html lang="en">
      <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" \
      content="default-src 'none'; style-src 'unsafe-inline'">
      <title>%s</title>
      <style>
      body { font: 15px/1.5 sans-serif; color: #222; background: #fff; max-width: 1400px;
        margin: 2em auto; padding: 0 1em; }
      h1, p, dd { overflow-wrap: anywhere; }
      h2 { margin-top: 1.8em; border-bottom: 1px solid #ccc; }
      p, dl { max-width: 62em; }
      dl { display: grid; grid-template-columns: fit-content(30%%) 1fr; gap: .3em 1.5em; }
      .lead { font-size: 19px; }
      dt { font-weight: bold; }
      dd { margin: 0; white-space: pre-line; }
      .wide { overflow-x: auto; margin: 1em 0; }
      svg { max-width: 100%%; min-width: 700px; height: auto; }
      table { font-size: 13.5px; border-collapse: collapse; font-variant-numeric: tabular-nums; }
      th, td { padding: .3em 1.1em .3em 0; text-align: left; vertical-align: top;
        border-bottom: 1px solid #ddd; max-width: 38em; }
      .short { white-space: pre; }
      th { border-bottom-color: #888; vertical-align: bottom; }
      .flow { display: flex; flex-wrap: wrap; align-items: flex-start; max-width: 1110px; }
      .flow svg { min-width: 0; }
      summary { cursor: pointer; margin: .4em 0; }
      </style>
      </head>
      <body>
      <h1>%1$s</h1>
      %s
      </body>
      </html>\
      """;

  /** Cells up to this length, such as names and intervals, are not broken across lines. */
  private static final int SHORT_CELL = 30;

  private final String title;
  private final Markup body = new Markup();

  public Page(String title) {
    this.title = title;
  }

  public Page heading(String text) {
    body.add("<h2>%s</h2>", text);
    return this;
  }

  public Page subheading(String text) {
    body.add("<h3>%s</h3>", text);
    return this;
  }

  public Page paragraph(String text) {
    body.add("<p>%s</p>", text);
    return this;
  }

  /** The one sentence that a reader should not miss. */
  public Page lead(String text) {
    body.add("<p class=\"lead\">%s</p>", text);
    return this;
  }

  public Page facts(Map<String, String> facts) {
    body.add("<dl>");
    facts.forEach((name, value) -> body.add("<dt>%s</dt><dd>%s</dd>", name, value));
    body.add("</dl>");
    return this;
  }

  /** The first row is the header. With no rows, nothing is added. */
  public Page table(List<List<String>> rows) {
    if (!rows.isEmpty()) {
      body.add("<div class=\"wide\"><table>");
      row("th", rows.getFirst());
      rows.stream().skip(1).forEach(cells -> row("td", cells));
      body.add("</table></div>");
    }
    return this;
  }

  private void row(String tag, List<String> cells) {
    body.add("<tr>");
    for (String cell : cells) {
      boolean unbroken = tag.equals("td") && cell.length() <= SHORT_CELL;
      body.add(unbroken ? "<%s class=\"short\">%s</%1$s>" : "<%s>%s</%1$s>", tag, cell);
    }
    body.add("</tr>");
  }

  public Page figure(Figure figure) {
    body.add("<div class=\"wide\">%s</div>", figure.draw());
    return this;
  }

  /** A figure whose charts fill the page's width, so that a narrow one need not scroll. */
  Page flowingFigure(Figure figure) {
    body.add("%s", figure.drawFlowing());
    return this;
  }

  public Page network(NetworkPicture picture) {
    paragraph(picture.caption());
    body.add("<div class=\"flow\">%s</div>", picture.draw());
    return this;
  }

  /** A figure under its title, which folds it away. */
  public Page foldingFigure(Figure figure, boolean open) {
    body.add("<details%s><summary>%s</summary>", open ? " open" : "", figure.title());
    figure(figure);
    body.add("</details>");
    return this;
  }

  /** If the write fails, an earlier file remains. */
  public void write(Path html) {
    new Markup().add(FRAME, title, body).write(html);
  }
}
