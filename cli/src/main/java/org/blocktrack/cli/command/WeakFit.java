package org.blocktrack.cli.command;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.blocktrack.LossFunction;
import org.blocktrack.Metrics;
import org.blocktrack.Samples;
import org.blocktrack.Stop;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.data.Preprocessing;
import org.blocktrack.model.internal.fit.Baseline;
import org.blocktrack.model.internal.fit.FittedModel;
import org.blocktrack.model.internal.fit.Penalty;
import org.blocktrack.model.internal.fit.RowShares;
import org.blocktrack.model.internal.fit.Tolerance;
import org.blocktrack.model.internal.text.MessageText;

/**
 * The warnings for a model that does no better than its {@link Baseline}, or lacks an intercept.
 */
final class WeakFit {
  /** The lack of an intercept is judged on at most so many rows of each rank. */
  private static final int ENOUGH_ROWS = 5000;

  /**
   * The square of the mean slope over the mean square, which is about the share of loss to gain.
   */
  private static final double NOTABLE_GAIN = 3e-3;

  /** The squared number of standard errors from which a mean slope is no accident. */
  private static final double SIGNIFICANT = 4;

  private WeakFit() {}

  /** Prints any warning, and adds it to the facts of a report. All ranks call this together. */
  static void report(
      Problem problem, RunResult result, FittedModel model, Job job, Map<String, String> facts) {
    if (!result.leavesAModel()) {
      return;
    }
    Baseline baseline = problem.task().baseline();
    baseline
        .shortfall(model, result.metrics(), problem.task().penalty())
        .map(shortfall -> shortfall + ". " + advice(problem, result, baseline.shares()))
        .or(
            () ->
                result.outcome().stop() == Stop.CONVERGED
                    ? onTheIntercept(problem, model, job)
                    : Optional.empty())
        .ifPresent(
            warning -> {
              job.warn(warning);
              facts.put("Warning", warning);
            });
  }

  /**
   * Only tables are judged, since the users of the other formats leave an intercept out by custom.
   */
  private static Optional<String> onTheIntercept(Problem problem, FittedModel model, Job job) {
    Preprocessing steps = model.preprocessing();
    if (steps.intercept() || steps.columns() == null) {
      return Optional.empty();
    }
    Samples samples = problem.dataset().samples();
    int outputs = steps.outputs();
    LossFunction loss = problem.task().loss();
    int stride = (int) job.agree(1 + samples.rows() / ENOUGH_ROWS);
    double[] means =
        problem
            .task()
            .baseline()
            .shares()
            .means(
                outputs + 1,
                stride,
                row -> {
                  double[] slopes = loss.slopes(model.margins(samples, row), samples.label(row));
                  double[] withSquare = Arrays.copyOf(slopes, outputs + 1);
                  withSquare[outputs] = Arrays.stream(slopes).map(slope -> slope * slope).sum();
                  return withSquare;
                });
    double gain = Arrays.stream(means, 0, outputs).map(mean -> mean * mean).sum() / means[outputs];
    Dataset.Summary data = problem.dataset().summary();
    double rows = stride == 1 ? data.weight() : (double) data.rows() / stride;
    return gain > NOTABLE_GAIN && gain * rows > SIGNIFICANT
        ? Optional.of(
            "the model has no intercept, and its errors show that one would fit better. Try"
                + " --free-intercept.")
        : Optional.empty();
  }

  /** It names nothing that is in use already. */
  private static String advice(Problem problem, RunResult result, RowShares shares) {
    Penalty penalty = problem.task().penalty();
    Dataset.Summary data = problem.dataset().summary();
    Preprocessing steps = problem.dataset().preprocessing();
    List<String> ideas = new ArrayList<>();
    if (data.largest().wild()) {
      return MessageText.suggest(Advice.onTheFeatures(problem.dataset()).stream().toList());
    }
    Metrics metrics = result.metrics();
    if (result.outcome().stop() == Stop.BUDGET) {
      ideas.add("more --iterations");
    } else if (result.outcome().stop() == Stop.CONVERGED
        && !Tolerance.byDefault(problem.task()).isMetBy(metrics)) {
      ideas.add(
          "a smaller tolerance, as the fit may be %s above its optimum"
              .formatted(MessageText.brief(metrics.gapBound())));
    }
    Advice.onDelta(problem).ifPresent(ideas::add);
    if (penalty.mu() > 2 / data.weight()) {
      ideas.add("--mu 1/N");
    }
    if (penalty.l1() > 0) {
      ideas.add("a smaller --l1");
    }
    if (penalty.box() != null) {
      ideas.add("a wider --box");
    }
    if (!penalty.freeIntercept()) {
      ideas.add("--free-intercept");
    }
    if (steps.standardization() == null && steps.features() > 0) {
      ideas.add(
          data.sparse() && !steps.hasOneHot() ? "--standardize --no-center" : "--standardize");
    }
    if (!problem.task().balanced() && shares.classesAreUnequal()) {
      ideas.add("--class-weights balanced");
    }
    return ideas.isEmpty()
        ? "The features may say little about the label."
        : MessageText.suggest(ideas);
  }
}
