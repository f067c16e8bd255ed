package org.blocktrack.cli.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.blocktrack.Stop;
import org.blocktrack.cli.data.Dataset;
import org.blocktrack.cli.data.Preprocessing;
import org.blocktrack.cli.data.input.MessageText;
import org.blocktrack.cli.model.Model;

/** The warning for a model that does no better than its {@link Baseline}. */
final class WeakFit {
  private WeakFit() {}

  /** Prints any warning, and adds it to the facts of a report. All ranks call this together. */
  static void report(
      Problem problem, RunResult result, Model model, Job job, Map<String, String> facts) {
    if (!result.leavesAModel()) {
      return;
    }
    var shares = new RowShares(problem, job);
    Optional<String> shortfall = new Baseline(problem, shares).shortfall(model, result.metrics());
    if (shortfall.isPresent()) {
      String warning = shortfall.get() + ". " + advice(problem, result, shares);
      job.warn(warning);
      facts.put("Warning", warning);
    }
  }

  /** It names nothing that is in use already. */
  private static String advice(Problem problem, RunResult result, RowShares shares) {
    Penalty penalty = problem.penalty();
    Dataset.Summary data = problem.dataset().summary();
    Preprocessing steps = problem.dataset().preprocessing();
    List<String> ideas = new ArrayList<>();
    if (result.outcome().stop() == Stop.BUDGET) {
      ideas.add("more --iterations");
    }
    if (penalty.mu() > 1.0 / data.rows()) {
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
    if (!problem.balanced() && shares.classesAreUnequal()) {
      ideas.add("--class-weights balanced");
    }
    return ideas.isEmpty()
        ? "The features may say little about the label."
        : MessageText.suggest(ideas);
  }
}
