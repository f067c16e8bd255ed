package org.blocktrack.cli.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.blocktrack.cli.report.Series.Sample;
import org.blocktrack.cli.report.Series.Style;

/** The page for one run, or for several on one problem. */
public final class RunReport {
  private static final List<Quantity> COSTS =
      List.of(Quantity.ITERATION, Quantity.GRADIENT_WORK, Quantity.NUMBERS_SENT, Quantity.SECONDS);

  private RunReport() {}

  /**
   * Writes the page whole or not at all. The maps' own order is kept.
   *
   * @param table its header first; may be empty
   */
  public static void write(
      Path html,
      String title,
      Map<String, String> facts,
      List<List<String>> table,
      Map<String, Trace> tracesByLabel) {
    Page page = new Page(title).facts(facts).table(table);
    page.heading("Objective")
        .paragraph(
            "f at the mean of the agents' points. Gradient work counts gradients of single rows, a"
                + " block as its share of the coordinates. Seconds leave out the measuring, and"
                + " include any time that the JIT took to warm up.")
        .figure(figure(Quantity.OBJECTIVE, tracesByLabel));
    boolean bounded =
        tracesByLabel.values().stream()
            .flatMap(trace -> trace.points().stream())
            .anyMatch(point -> Double.isFinite(point.gapBound()));
    if (bounded) {
      page.heading("Gap")
          .paragraph("|∇f|²/2μ at the mean. The objective is at most this far above its minimum.")
          .figure(figure(Quantity.GAP_BOUND, tracesByLabel));
    } else {
      page.heading("Gradient norm")
          .paragraph("|∇f| at the mean. It bounds the gap only if μ is above 0.")
          .figure(figure(Quantity.GRADIENT_NORM, tracesByLabel));
    }
    page.heading("Consensus error")
        .paragraph("How far the agents are from their mean, in the Frobenius norm.")
        .figure(figure(Quantity.CONSENSUS, tracesByLabel))
        .write(html);
  }

  private static Figure figure(Quantity shown, Map<String, Trace> traces) {
    return new Figure(
        shown.label(), COSTS.size(), COSTS.stream().map(c -> chart(c, shown, traces)).toList());
  }

  private static Chart chart(Quantity cost, Quantity shown, Map<String, Trace> traces) {
    List<Series> lines = new ArrayList<>();
    traces.forEach(
        (label, trace) ->
            lines.add(
                new Series(
                    Style.numbered(label, lines.size()),
                    trace.points().stream().map(p -> new Sample(cost.of(p), shown.of(p))).toList(),
                    trace.blewUp())));
    return new Chart("", cost.label(), shown.label(), lines);
  }
}
