package org.blocktrack.validation.reproduce;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.cli.report.Chart;
import org.blocktrack.cli.report.Figure;
import org.blocktrack.cli.report.Interval;
import org.blocktrack.cli.report.Quantity;
import org.blocktrack.cli.report.Series;
import org.blocktrack.cli.report.Series.Sample;
import org.blocktrack.cli.report.Series.Style;
import org.blocktrack.cli.report.Trace.Point;
import org.blocktrack.validation.reproduce.Ensemble.RunSpec;

/** The figures, each with a column for each setting as in the paper's Figure 1. */
record Plots(List<SettingResults> results) {
  private static final Style CONTROL = new Style("DSGT, ring, steps ÷ b", 5, 2);

  /** Equal float rows still differ from their mean, summed in double, by less than this. */
  private static final double ROUNDING = 1e-13;

  /** A row of a figure. */
  private enum Measure {
    OBJECTIVE("objective"),
    GAP("gap"),
    CONSENSUS("consensus error");

    final String label;

    Measure(String label) {
      this.label = label;
    }

    ToDoubleFunction<Point> in(Ensemble ensemble) {
      return switch (this) {
        case OBJECTIVE -> Point::objective;
        case GAP -> ensemble::gap;
        case CONSENSUS -> point -> point.consensus() < ROUNDING ? 0 : point.consensus();
      };
    }
  }

  /** The gap against iterations, with the paper's steps above and the tuned ones below. */
  Figure overview() {
    List<Chart> charts = new ArrayList<>();
    for (Comparison comparison : List.of(Comparison.PAPER_ROWS, Comparison.TUNED_ROWS)) {
      for (SettingResults column : results) {
        String title = column.setting().name() + ", " + comparison.stepSource.label;
        charts.add(chart(title, column, comparison, Quantity.ITERATION, Measure.GAP));
      }
    }
    return new Figure("The gap against iterations, at equal rows read", results.size(), charts);
  }

  /** Every measure against every cost, by the names of their files. */
  Map<String, Figure> details() {
    Map<String, Figure> figures = new LinkedHashMap<>();
    figures.put("paper-work", figure(Comparison.PAPER_WORK, Quantity.GRADIENT_WORK));
    figures.put("tuned-work", figure(Comparison.TUNED_WORK, Quantity.GRADIENT_WORK));
    figures.put("paper-iterations", figure(Comparison.PAPER_ROWS, Quantity.ITERATION));
    figures.put("tuned-iterations", figure(Comparison.TUNED_ROWS, Quantity.ITERATION));
    figures.put("paper-seconds", figure(Comparison.PAPER_ROWS, Quantity.SECONDS));
    figures.put("tuned-seconds", figure(Comparison.TUNED_ROWS, Quantity.SECONDS));
    return figures;
  }

  private Figure figure(Comparison comparison, Quantity cost) {
    return new Figure(
        "Against " + cost.label() + ": " + comparison.label(),
        results.size(),
        Stream.of(Measure.values())
            .flatMap(
                m -> results.stream().map(r -> chart(r.setting().name(), r, comparison, cost, m)))
            .toList());
  }

  private static Chart chart(
      String title, SettingResults column, Comparison comparison, Quantity cost, Measure measure) {
    List<Series> lines =
        column.runs().stream()
            .filter(
                run ->
                    run.comparison() == comparison
                        || (run.comparison() == Comparison.CONTROL
                            && comparison == Comparison.PAPER_ROWS))
            .map(run -> line(run, cost, measure))
            .toList();
    return new Chart(title, cost.label(), measure.label, lines);
  }

  private static Series line(SettingResults.Run run, Quantity cost, Measure measure) {
    Ensemble ensemble = run.ensemble();
    List<Interval> x = ensemble.intervals(cost::of);
    List<Interval> y = ensemble.intervals(measure.in(ensemble));
    return new Series(
        run.comparison() == Comparison.CONTROL ? CONTROL : style(ensemble.spec()),
        IntStream.range(0, x.size()).mapToObj(i -> Sample.of(x.get(i).mean(), y.get(i))).toList(),
        ensemble.diverged());
  }

  private static Style style(RunSpec spec) {
    return new Style(
        spec.method() + ", " + spec.graph().id(),
        Comparison.METHODS.indexOf(spec.method()),
        spec.graph() == Graph.RING ? 0 : 1);
  }
}
