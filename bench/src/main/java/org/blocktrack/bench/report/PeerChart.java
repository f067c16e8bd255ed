package org.blocktrack.bench.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The peers' float times as bars: a panel for each workload, on a scale of its own. */
final class PeerChart {
  private static final int COLUMNS = 2;
  private static final int PANEL_WIDTH = 430;
  private static final int LABEL_WIDTH = 92;
  private static final int LONGEST_BAR = 215;
  private static final int ROW_HEIGHT = 21;
  private static final int PANEL_HEAD = 44;
  private static final int TOP = 46;
  private static final String SINGLE = " float";

  /** B10 is B5 over again, and would leave a panel by itself. */
  private static final Map<String, String> TITLES =
      Map.of(
          "A", "A: 5 agents, 784 features",
          "B5", "B: 5 agents, 10,000 features",
          "C", "C: 5 agents, 128 features, in cache",
          "D", "D: 256 agents, 32,768 features, sparse rows");

  private record Bar(String name, Estimate time, RowResult.@Nullable Comparison comparison) {}

  private final Map<String, List<Bar>> panels = new LinkedHashMap<>();
  private final StringBuilder text = new StringBuilder();

  PeerChart(Table table) {
    for (RowResult result : table.results()) {
      String title = TITLES.get(result.group().replace(SINGLE, ""));
      Timing timing = result.timing();
      if (title != null && timing != null) {
        panels
            .computeIfAbsent(title, _ -> new ArrayList<>())
            .add(new Bar(result.row(), timing.time(), result.comparison()));
      }
    }
  }

  boolean isEmpty() {
    return panels.isEmpty();
  }

  String svg() {
    int panelHeight =
        PANEL_HEAD + ROW_HEIGHT * panels.values().stream().mapToInt(List::size).max().orElse(0);
    int height = TOP + panelHeight * Math.ceilDiv(panels.size(), COLUMNS) + 12;
    text.setLength(0);
    add(
        """
        <svg xmlns="http://www.w3.org/2000/svg" width="%1$d" height="%2$d" viewBox="0 0 %1$d %2$d" \
        role="img" font-family="system-ui, Helvetica, Arial, sans-serif" font-size="12" fill="#222">
        <title>Time of an iteration of DRBSGT, beside other tools</title>
        <rect width="%1$d" height="%2$d" fill="#fff"/>
        <text x="16" y="25" font-size="16" font-weight="600">Time of an iteration of DRBSGT: \
        shorter is faster</text>
        <text x="16" y="43" fill="#555">Float, one thread, batch 100, with 95%% intervals. Read \
        only is the limit: it just reads the same rows.</text>\
        """,
        COLUMNS * PANEL_WIDTH, height);
    int place = 0;
    for (var panel : panels.entrySet()) {
      add(
          "<g transform=\"translate(%d %d)\">",
          place % COLUMNS * PANEL_WIDTH, TOP + place / COLUMNS * panelHeight);
      draw(panel.getKey(), panel.getValue());
      add("</g>");
      place++;
    }
    add("</svg>");
    return text.toString();
  }

  private void draw(String title, List<Bar> bars) {
    add("<text x=\"16\" y=\"32\" font-size=\"13\" font-weight=\"600\">%s</text>", title);
    double longest = bars.stream().mapToDouble(bar -> reach(bar.time())).max().orElseThrow();
    double scale = LONGEST_BAR / longest;
    int y = PANEL_HEAD;
    for (Bar bar :
        bars.stream().sorted(Comparator.comparingDouble(each -> each.time().value())).toList()) {
      Estimate time = bar.time();
      String look =
          switch (bar.name()) {
            case "Blocktrack" -> "fill=\"#0072b2\"";
            case "read only" -> "fill=\"none\" stroke=\"#777\" stroke-dasharray=\"3 2\"";
            default -> "fill=\"#b4bcc4\"";
          };
      add(
          "<text x=\"%d\" y=\"%d\" text-anchor=\"end\">%s</text>",
          LABEL_WIDTH - 6, y + 12, bar.name());
      add(
          "<rect x=\"%d\" y=\"%d\" width=\"%.1f\" height=\"15\" %s/>",
          LABEL_WIDTH, y, time.value() * scale, look);
      if (!Double.isNaN(time.low())) {
        add(
            "<path d=\"M%.1f %d.5H%.1f\" stroke=\"#222\"/>",
            LABEL_WIDTH + time.low() * scale, y + 7, LABEL_WIDTH + time.high() * scale);
      }
      RowResult.Comparison comparison = bar.comparison();
      add(
          "<text x=\"%.1f\" y=\"%d\">%s%s</text>",
          LABEL_WIDTH + reach(time) * scale + 6,
          y + 12,
          Markdown.duration(new Estimate(time.value(), Double.NaN, Double.NaN)),
          comparison == null ? "" : " (" + Markdown.digits(comparison.time().value()) + "×)");
      y += ROW_HEIGHT;
    }
  }

  private static double reach(Estimate time) {
    return Double.isNaN(time.high()) ? time.value() : time.high();
  }

  /** Every text here is one of the suite's own names, so none needs escaping. */
  @SuppressWarnings("AnnotateFormatMethod")
  private void add(String format, Object... values) {
    text.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
