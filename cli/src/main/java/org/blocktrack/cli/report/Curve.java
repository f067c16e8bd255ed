package org.blocktrack.cli.report;

import java.util.List;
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
 */
public record Curve(Style style, List<Trace> traces) {
  Series series(Quantity cost, ToDoubleFunction<Point> shown) {
    int longest = traces.stream().mapToInt(trace -> trace.points().size()).max().orElse(0);
    return new Series(
        style,
        IntStream.range(0, longest)
            .mapToObj(mark -> Sample.of(at(mark, cost::of).mean(), at(mark, shown).onLogScale()))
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
