package org.blocktrack.cli.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.blocktrack.Metrics;
import org.blocktrack.RunObserver;
import org.blocktrack.Solver;

/**
 * The measures of one run as it goes. Measuring costs a pass over the data, so as an observer it
 * takes six points for each power of ten, at iterations that are the same in every run and on every
 * rank.
 */
public final class Trace implements RunObserver {
  /** The state at one iteration. The seconds are those inside the steps. */
  public record Point(
      long iteration,
      double gradientWork,
      double numbersSent,
      double seconds,
      double objective,
      double gradientNorm,
      double gapBound,
      double consensus,
      double bytesSent,
      long rounds) {
    /** The components under their names, in order. */
    public Map<String, Object> byName() {
      Map<String, Object> values = new LinkedHashMap<>();
      for (Quantity quantity : Quantity.values()) {
        values.put(quantity.key(), quantity.cell(this));
      }
      return values;
    }
  }

  /** The key that says that a bound on the gap is only an estimate. */
  public static final String ESTIMATED = "gapIsEstimated";

  private static final double[] MARKS = {1.5, 2, 3, 5, 7, 10};

  /** An objective that ends this many times above its start has blown up. */
  private static final double BLOWN_UP = 1e3;

  private final List<Point> points = new ArrayList<>();
  private boolean estimatesGap;

  /**
   * Records a first point, and then one at each mark. Calls between the marks are free, so it can
   * share a run with an observer that wants other iterations.
   */
  @Override
  public long observe(Solver solver) {
    long now = solver.iteration();
    if (points.isEmpty() || now >= markAfter(points.getLast().iteration())) {
      record(solver);
    }
    return markAfter(now) - now;
  }

  static long markAfter(long iteration) {
    if (iteration == 0) {
      return 1;
    }
    for (double decade = 1; decade < Long.MAX_VALUE; decade *= 10) {
      for (double mark : MARKS) {
        if ((long) (mark * decade) > iteration) {
          return (long) (mark * decade);
        }
      }
    }
    return Long.MAX_VALUE;
  }

  /** A command's problem never changes, so a check of this iteration still holds. Collective. */
  public static Metrics metricsOf(Solver solver) {
    return solver
        .latestMetrics()
        .filter(known -> known.iteration() == solver.iteration())
        .orElseGet(solver::metrics);
  }

  /** Records the present iteration, unless it is already there. Call it when the run has ended. */
  public void record(Solver solver) {
    if (points.isEmpty() || points.getLast().iteration() != solver.iteration()) {
      Metrics metrics = metricsOf(solver);
      estimatesGap |= metrics.gapIsEstimated();
      add(
          new Point(
              solver.iteration(),
              solver.gradientWork(),
              solver.numbersSent(),
              solver.stepSeconds(),
              metrics.objective(),
              metrics.gradientNorm(),
              metrics.gapBound(),
              metrics.consensus(),
              solver.bytesSent(),
              solver.rounds()));
    }
  }

  /** Whether any point's gap is an estimate. */
  public boolean estimatesGap() {
    return estimatesGap;
  }

  public void add(Point point) {
    points.add(point);
  }

  public List<Point> points() {
    return Collections.unmodifiableList(points);
  }

  /** Whether the run overflowed or ended far above its start, so that it must not set a scale. */
  public boolean blewUp() {
    return !points.isEmpty()
        && (!Double.isFinite(points.getLast().objective())
            || points.getLast().objective() > BLOWN_UP * Math.abs(points.getFirst().objective()));
  }

  /**
   * Writes one row a point: the components of {@link Point}, and then what holds for the whole run.
   */
  public void writeCsv(Path path, Map<String, Object> ofRun) {
    List<Map<String, Object>> rows = points.stream().map(Point::byName).toList();
    rows.forEach(row -> row.putAll(ofRun));
    Csv.write(path, rows);
  }
}
