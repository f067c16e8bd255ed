package org.blocktrack.cli.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.blocktrack.cli.report.Series.Sample;
import org.blocktrack.cli.report.Series.Style;
import org.blocktrack.model.internal.fit.Terms;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.tune.PathPoint;
import org.blocktrack.model.internal.tune.Tuned;

/** A cross-validation in words, in JSON and in charts. */
public record PathReport(Tuned tuned) {
  private static final int DRAWN_WEIGHTS = 10;

  private double strength(PathPoint point) {
    return tuned.plan().strengthOf(point);
  }

  public String sentence() {
    return "%s %s is the best of %s in %s folds, with a held-out loss of %s +- %s"
        .formatted(
            tuned.plan().name(),
            strength(tuned.best()),
            tuned.path().size(),
            tuned.plan().folds(),
            MessageText.digits(tuned.best().heldOutLoss(), 6),
            MessageText.brief(tuned.best().error()));
  }

  public List<Map<String, Object>> json() {
    return tuned.path().stream()
        .map(
            point -> {
              Map<String, Object> keys = new LinkedHashMap<>();
              keys.put("mu", point.mu());
              keys.put("l1", point.l1());
              keys.put("nonzeros", point.nonzeros());
              keys.put("heldOutLoss", point.heldOutLoss());
              keys.put("heldOutLossError", point.error());
              return keys;
            })
        .toList();
  }

  public void addTo(Page page) {
    String axis = tuned.plan().name();
    List<Sample> curve =
        tuned.path().stream()
            .map(
                point ->
                    new Sample(
                        strength(point),
                        point.heldOutLoss(),
                        point.heldOutLoss() - point.error(),
                        point.heldOutLoss() + point.error()))
            .toList();
    double chosen = strength(tuned.best());
    List<Sample> mark =
        List.of(
            new Sample(
                chosen,
                curve.stream().mapToDouble(Sample::y).filter(Double::isFinite).max().orElse(0)),
            new Sample(chosen, tuned.best().heldOutLoss()));
    List<Series> losses =
        List.of(
            new Series(Style.numbered("held-out loss", 0), curve, false),
            new Series(Style.numbered("the chosen " + axis, 1), mark, false));
    List<Sample> counts =
        tuned.path().stream()
            .map(point -> new Sample(strength(point), (double) point.nonzeros()))
            .toList();
    List<Chart> charts =
        new ArrayList<>(List.of(new Chart("Held-out loss", axis, "mean loss", losses)));
    if (tuned.best().l1() > 0) {
      charts.add(
          new Chart(
              "Weights that are not 0",
              axis,
              "weights",
              List.of(new Series(Style.numbered("weights that are not 0", 2), counts, false))));
    }
    page.heading("Cross-validation")
        .paragraph(
            "The loss is the mean over the folds, and its band is one standard error. The weights"
                + " are those of the fit to all rows, after any scaling, and the largest at the"
                + " chosen strength are drawn.")
        .flowingFigure(new Figure("Cross-validation", 2, charts))
        .flowingFigure(
            new Figure(
                "Weights along the path",
                1,
                List.of(
                    new Chart(
                        "Weights along the path",
                        axis,
                        "weight",
                        weights(),
                        Chart.Floor.NONE,
                        Axis::linear))));
  }

  private List<Series> weights() {
    IntFunction<String> names = Terms.ofWeights(tuned.task().dataset().preprocessing());
    Map<Integer, Double> ranked =
        tuned.best().largest().isEmpty()
            ? tuned.path().getLast().largest()
            : tuned.best().largest();
    List<Series> lines = new ArrayList<>();
    ranked.entrySet().stream()
        .sorted(Comparator.comparingDouble(entry -> -Math.abs(entry.getValue())))
        .limit(DRAWN_WEIGHTS)
        .map(Map.Entry::getKey)
        .forEachOrdered(
            place ->
                lines.add(
                    new Series(
                        Style.numbered(names.apply(place), lines.size()),
                        tuned.path().stream()
                            .map(point -> new Sample(strength(point), weight(point, place)))
                            .toList(),
                        false)));
    return lines;
  }

  /** NaN where it was too small to be kept. */
  private static double weight(PathPoint point, int place) {
    return point
        .largest()
        .getOrDefault(place, point.nonzeros() == point.largest().size() ? 0 : Double.NaN);
  }
}
