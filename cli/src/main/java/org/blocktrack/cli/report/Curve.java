package org.blocktrack.cli.report;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.blocktrack.cli.report.Series.Sample;
import org.blocktrack.cli.report.Series.Style;
import org.blocktrack.cli.report.Trace.Point;

/**
 * The runs that one line stands for. A run that has stopped stays in the mean with its last point.
 * So the slow runs never speak for all, and the line ends at the mean of the results.
 *
 * @param traces recorded at the same marks
 * @param optimum of their problem, if it is known
 * @param setUp the mean seconds before the first iteration
 * @param onLinks the modelled seconds that the messages up to a point would take
 */
public record Curve(
    Style style,
    List<Trace> traces,
    Optional<Optimum> optimum,
    double setUp,
    ToDoubleFunction<Point> onLinks) {
  public Curve(Style style, List<Trace> traces) {
    this(style, traces, Optional.empty(), 0, _ -> 0);
  }

  Series series(Clock cost, ToDoubleFunction<Point> shown) {
    int longest = traces.stream().mapToInt(trace -> trace.points().size()).max().orElse(0);
    return new Series(
        style,
        IntStream.range(0, longest)
            .mapToObj(
                mark ->
                    Sample.of(
                        at(mark, point -> cost.reading().applyAsDouble(this, point)).mean(),
                        at(mark, shown).onLogScale()))
            .toList(),
        traces.stream().anyMatch(Trace::blewUp));
  }

  private Interval at(int mark, ToDoubleFunction<Point> quantity) {
    return Interval.of(
        Interval.USUAL_LEVEL,
        traces.stream()
            .map(Trace::points)
            .map(points -> points.get(Math.min(mark, points.size() - 1)))
            .mapToDouble(quantity)
            .toArray());
  }
}
