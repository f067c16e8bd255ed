package org.blocktrack.cli.command;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.blocktrack.LossFunction;
import org.blocktrack.Method;
import org.blocktrack.Metrics;
import org.blocktrack.Network;
import org.blocktrack.Samples;
import org.blocktrack.Solver;
import org.blocktrack.SolverBuilder;
import org.blocktrack.Stop;
import org.blocktrack.cli.Progress;
import org.blocktrack.cli.report.Optimum;
import org.blocktrack.model.internal.fit.Tolerance;
import org.blocktrack.model.internal.text.MessageText;
import org.jspecify.annotations.Nullable;

/**
 * Finds the minimum that true gaps are measured from. One agent has all the rows and works in
 * double, so no option of the runs or their network can spoil it.
 *
 * @param start a point near the minimum, or null
 */
record OptimumSearch(Problem problem, List<Trial> runs, double @Nullable [] start) {
  /** The description gives the value and its accuracy, or says why there is none. */
  record Finding(Optional<Optimum> optimum, String description) {}

  /** The search may take as long as the runs did, and at least this. */
  private static final double LEAST_SECONDS = 3;

  /** A search that is cut short counts if its error is at most this share of every run's gap. */
  private static final double USEFUL_SHARE = 0.01;

  /** What is allowed for the relative error of a row's margin or loss. */
  private static final double ROUNDING = 16 * Math.ulp(1.0);

  Finding run(Job job) {
    double seconds = runs.stream().mapToDouble(run -> run.result().seconds()).sum();
    return run(job, Math.max(LEAST_SECONDS, seconds));
  }

  Finding run(Job job, double seconds) {

    try (Progress progress = new Progress(job.err(), "optimum");
        Solver solver = builder().build()) {
      Deadline deadline = new Deadline(seconds, used -> progress.update(used, "of its time"));
      Tolerance tolerance = Tolerance.of(0, roundingOfSum());
      Stop stop = tolerance.run(solver, Long.MAX_VALUE, deadline).stop();
      if (stop == Stop.NO_OPTIMUM) {
        return none("there is none, as weights can grow without end; give --mu above 0");
      }
      return judge(solver.metrics(), stop == Stop.CONVERGED || stop == Stop.STALLED);
    } catch (IllegalArgumentException e) {
      // The runs' results must not be lost because this solver does not fit in memory.
      return none("its solver was refused: " + e.getMessage());
    }
  }

  private SolverBuilder builder() {
    int rows = problem.dataset().samples().rows();
    int threads = runs.stream().mapToInt(run -> (int) run.number("threads")).max().orElse(1);
    SolverBuilder builder =
        Solver.builder(problem.task().objective().withShardSizes(rows), Network.complete(1))
            .method(Method.AUTO)
            .threads(threads);
    double[] point = start;
    return point == null ? builder : builder.start(_ -> point);
  }

  private Finding judge(Metrics reached, boolean finished) {
    double value = reached.objective();
    double accuracy = reached.gapBound() + rounding(value);
    boolean useful =
        runs.stream().noneMatch(run -> accuracy > USEFUL_SHARE * (run.number("objective") - value));
    if (!Double.isFinite(accuracy) || !(finished || useful)) {
      return none(
          "its search ended at a bound of "
              + MessageText.brief(reached.gapBound())
              + ", too wide to judge the runs by; a larger --mu, or longer runs, would help");
    }
    return new Finding(
        Optional.of(new Optimum(value, accuracy)),
        "f* = "
            + MessageText.digits(value, 15)
            + (reached.gapIsEstimated() ? ", to within an estimated " : ", to within ")
            + MessageText.brief(accuracy));
  }

  /** As a share of the objective. */
  private double roundingOfSum() {
    return ROUNDING * Math.sqrt(problem.dataset().samples().rows());
  }

  /** A regression's errors r also lose digits to large labels, and move f by r times as much. */
  private double rounding(double objective) {
    Samples samples = problem.dataset().samples();
    double largestLabel =
        IntStream.range(0, samples.rows())
            .mapToDouble(row -> Math.abs(samples.label(row)))
            .max()
            .orElseThrow();
    double lost =
        problem.task().loss().labels() == LossFunction.Labels.NUMBERS ? ROUNDING * largestLabel : 0;
    return roundingOfSum() * Math.abs(objective)
        + lost * (Math.sqrt(2 * Math.abs(objective)) + lost);
  }

  private static Finding none(String reason) {
    return new Finding(
        Optional.empty(), "the gap is left out, as no optimum is certified: " + reason);
  }
}
