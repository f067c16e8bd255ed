package org.blocktrack.cli.report;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.blocktrack.cli.report.Chart.Floor;
import org.blocktrack.cli.report.Trace.Point;

/** The charts for one run, or for several on one problem: each measure against each cost. */
public record RunReport(List<Curve> curves, Optional<Optimum> optimum) {
  private static final List<Quantity> COSTS =
      List.of(
          Quantity.ITERATION,
          Quantity.GRADIENT_WORK,
          Quantity.SECONDS,
          Quantity.ROUNDS,
          Quantity.BYTES_SENT,
          Quantity.NUMBERS_SENT);

  public Page addTo(Page page) {
    explain(page);
    optimum.ifPresent(known -> addGap(page, known));
    page.heading("Objective")
        .paragraph("f at the mean of the agents' points.")
        .flowingFigure(figure(Quantity.OBJECTIVE));
    boolean bounded =
        curves.stream()
            .flatMap(curve -> curve.traces().stream())
            .flatMap(trace -> trace.points().stream())
            .anyMatch(point -> Double.isFinite(point.gapBound()));
    if (bounded) {
      page.heading("Bound on the gap")
          .paragraph("|∇f|²/2μ at the mean. The objective is at most this far above its minimum.")
          .flowingFigure(figure(Quantity.GAP_BOUND));
    } else {
      page.heading("Gradient norm")
          .paragraph("|∇f| at the mean. It bounds the gap only if μ is above 0.")
          .flowingFigure(figure(Quantity.GRADIENT_NORM));
    }
    return page.heading("Consensus error")
        .paragraph("How far the agents are from their mean, in the Frobenius norm.")
        .flowingFigure(figure(Quantity.CONSENSUS));
  }

  private void explain(Page page) {
    page.heading("Reading the charts")
        .paragraph(
            "Gradient work counts gradients of single rows, a block as its share of the"
                + " coordinates. Seconds leave out the measuring, and include any time that the JIT"
                + " took to warm up. Rounds are exchanges of messages, one after another. Bytes and"
                + " numbers are summed over all links.");
    if (curves.stream().anyMatch(curve -> curve.traces().size() > 1)) {
      page.paragraph(
          "A line joins the trials' mean cost and mean value at equal iterations. A trial that has"
              + " stopped stays in the mean with its last point. The band is the 95% Student"
              + " interval for the logarithm of the mean, so it stays above 0.");
    }
  }

  private void addGap(Page page, Optimum known) {
    page.heading("Gap")
        .paragraph(
            "f − f* at the mean of the agents' points. A line that falls below the accuracy of f*"
                + " ends there, in an arrow.")
        .flowingFigure(
            figure(
                "gap",
                point -> Math.max(0, point.objective() - known.value()),
                new Floor(known.accuracy(), "accuracy of f*")));
  }

  private Figure figure(Quantity shown) {
    return figure(shown.label(), shown::of, Floor.NONE);
  }

  private Figure figure(String label, ToDoubleFunction<Point> shown, Floor floor) {
    List<Chart> charts =
        COSTS.stream()
            .map(cost -> new Chart("", cost.label(), label, lines(cost, shown), floor))
            .toList();
    return new Figure(label, charts.size(), charts);
  }

  private List<Series> lines(Quantity cost, ToDoubleFunction<Point> shown) {
    return curves.stream().map(curve -> curve.series(cost, shown)).toList();
  }
}
