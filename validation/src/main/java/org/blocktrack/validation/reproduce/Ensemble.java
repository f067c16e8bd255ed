package org.blocktrack.validation.reproduce;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.blocktrack.Method;
import org.blocktrack.cli.report.Interval;
import org.blocktrack.cli.report.Trace;
import org.blocktrack.cli.report.Trace.Point;

/** The sample paths of one {@link RunSpec}. */
record Ensemble(Ensemble.RunSpec spec, double optimum, List<Trace> paths) {
  /** The confidence of the intervals. */
  static final double LEVEL = 0.9;

  boolean diverged() {
    return paths.stream()
        .anyMatch(path -> path.blewUp() || path.points().getLast().iteration() < spec.iterations());
  }

  /** The interval at each iteration that every path measured. */
  List<Interval> intervals(ToDoubleFunction<Point> quantity) {
    int shortest = paths.stream().mapToInt(path -> path.points().size()).min().orElseThrow();
    return IntStream.range(0, shortest)
        .mapToObj(index -> paths.stream().map(path -> path.points().get(index)).toList())
        .takeWhile(points -> points.stream().map(Point::iteration).distinct().count() == 1)
        .map(points -> Interval.of(LEVEL, points.stream().mapToDouble(quantity).toArray()))
        .toList();
  }

  Interval last(ToDoubleFunction<Point> quantity) {
    return diverged() ? Interval.DIVERGED : intervals(quantity).getLast();
  }

  double gap(Point point) {
    return point.objective() - optimum;
  }

  Interval finalGap() {
    return last(this::gap);
  }

  /** All that fixes a run in a setting, but for the seed. */
  record RunSpec(Method method, Graph graph, StepSchedule step, long iterations) {}
}
