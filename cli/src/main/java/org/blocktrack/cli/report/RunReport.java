package org.blocktrack.cli.report;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.blocktrack.cli.report.Chart.Floor;
import org.blocktrack.cli.report.Trace.Point;

/**
 * The charts for one run or several: each measure against each cost that says something new.
 *
 * @param modelled whether the curves have a modelled time on links
 */
public record RunReport(List<Curve> curves, boolean modelled) {
  private static final List<Quantity> COSTS =
      List.of(
          Quantity.ITERATION,
          Quantity.GRADIENT_WORK,
          Quantity.SECONDS,
          Quantity.BYTES_SENT,
          Quantity.ROUNDS,
          Quantity.NUMBERS_SENT);

  private static final Clock MODEL =
      new Clock(
          "modelled seconds",
          (curve, point) -> curve.setUp() + point.seconds() + curve.onLinks().applyAsDouble(point),
          true);

  private record Section(String heading, String text, Function<Clock, Chart> chart) {}

  /** The first measure against the clocks, or else against the iterations. */
  public Page addLead(Page page, boolean byTime) {
    return page.flowingFigure(lead(byTime));
  }

  private Figure lead(boolean byTime) {
    Clock first = byTime ? Clock.WITH_SET_UP : Clock.of(Quantity.ITERATION);
    return figure(sections().getFirst(), modelled ? List.of(first, MODEL) : List.of(first));
  }

  /** The note says how much the blocks read, and may be empty. */
  public Page addTo(Page page, String noteOnWork) {
    explain(page, noteOnWork);
    for (Section section : sections()) {
      page.heading(section.heading).paragraph(section.text).flowingFigure(figure(section, costs()));
    }
    return page;
  }

  /** Every chart of the page, as a file of its own. */
  public void writeEach(Path folder, boolean byTime) {
    lead(byTime).writeEach(folder);
    sections().forEach(section -> figure(section, costs()).writeEach(folder));
  }

  private List<Clock> costs() {
    return COSTS.stream().filter(cost -> original(cost).isEmpty()).map(Clock::of).toList();
  }

  /** The earlier cost that this one repeats. */
  private Optional<Quantity> original(Quantity cost) {
    return COSTS.stream()
        .takeWhile(earlier -> earlier != cost)
        .filter(earlier -> Clock.of(cost).repeats(Clock.of(earlier), curves))
        .findFirst();
  }

  private void explain(Page page, String noteOnWork) {
    page.heading("Reading the charts")
        .paragraph(
            "Gradient work counts gradients of single rows. "
                + (noteOnWork.isEmpty() ? "" : noteOnWork + " ")
                + "Seconds in steps leave out the set-up and the measuring, and include any time"
                + " that the JIT took to warm up. Rounds are exchanges of messages, one after"
                + " another. Bytes and numbers are summed over all links.");
    String repeats =
        COSTS.stream()
            .flatMap(
                cost ->
                    original(cost)
                        .map(same -> cost.label() + " as against " + same.label())
                        .stream())
            .collect(Collectors.joining(", and against "));
    if (!repeats.isEmpty()) {
      page.paragraph(
          "Charts that repeat another are left out. The lines are the same against "
              + repeats
              + ".");
    }
    if (curves.stream().anyMatch(curve -> curve.traces().size() > 1)) {
      page.paragraph(
          "A line joins the trials' mean cost and mean value at equal iterations. A trial that has"
              + " stopped stays in the mean with its last point. The band is the 95% Student"
              + " interval for the logarithm of the mean, so it stays above 0.");
    }
  }

  private List<Section> sections() {
    boolean bounded =
        curves.stream()
            .flatMap(curve -> curve.traces().stream())
            .flatMap(trace -> trace.points().stream())
            .anyMatch(point -> Double.isFinite(point.gapBound()));
    return List.of(
        curves.stream().allMatch(curve -> curve.optimum().isPresent())
            ? gap()
            : section("Objective", "f at the mean of the agents' points.", Quantity.OBJECTIVE),
        bounded
            ? section(
                "Bound on the gap",
                curves.stream()
                        .flatMap(curve -> curve.traces().stream())
                        .anyMatch(Trace::estimatesGap)
                    ? "Here this is an estimate, and no proved bound: twice what a Newton step"
                        + " would gain."
                    : "The objective is at most this far above its minimum, as its gradient shows.",
                Quantity.GAP_BOUND)
            : section(
                "Gradient norm",
                "|∇f| at the mean. It bounds the gap only if μ is above 0.",
                Quantity.GRADIENT_NORM),
        section(
            "Consensus error",
            "How far the agents are from their mean, in the Frobenius norm.",
            Quantity.CONSENSUS));
  }

  private Section gap() {
    double accuracy =
        curves.stream()
            .mapToDouble(curve -> curve.optimum().orElseThrow().accuracy())
            .max()
            .orElse(0);
    return new Section(
        "Gap",
        "f − f* at the mean of the agents' points. A line that falls below the accuracy of f* ends"
            + " there, in an arrow.",
        cost ->
            new Chart(
                "",
                cost.label(),
                "gap",
                curves.stream()
                    .map(curve -> curve.series(cost, point -> gap(curve, point)))
                    .toList(),
                new Floor(accuracy, "accuracy of f*")));
  }

  private static double gap(Curve curve, Point point) {
    return Math.max(0, point.objective() - curve.optimum().orElseThrow().value());
  }

  private Section section(String heading, String text, Quantity shown) {
    return new Section(
        heading,
        text,
        cost ->
            new Chart(
                "",
                cost.label(),
                shown.label(),
                curves.stream().map(curve -> curve.series(cost, shown::of)).toList()));
  }

  private static Figure figure(Section section, List<Clock> costs) {
    return new Figure(section.heading, costs.size(), costs.stream().map(section.chart).toList());
  }
}
