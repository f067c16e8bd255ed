package org.blocktrack.validation.reproduce;

import java.util.LinkedHashMap;
import java.util.Map;

/** What the paper leaves open, and what we chose. */
final class Assumptions {
  private Assumptions() {}

  static Map<String, String> all() {
    Map<String, String> choices = new LinkedHashMap<>();
    choices.put(
        "ATC",
        "The paper gives no rule, so this is our reading: exact gradients, every block takes the"
            + " step, and each agent sends one block an iteration, in turn, mixed by push-sum.");
    choices.put("MNIST", "The first training images, as pixels / 255; even digits against odd.");
    choices.put(
        "Gaussian set",
        "Entries with mean 5 and deviation 0.5, as in the paper, unscaled. Labels come from a"
            + " planted logistic model of the entries less their mean, so the classes balance.");
    choices.put("Agents", "Equal runs of consecutive rows, Metropolis weights, no intercept.");
    choices.put(
        "Gradients",
        "Batches are drawn with replacement and scaled to be unbiased for each agent's f. Blocks"
            + " are consecutive and equal, and a block is not multiplied by b.");
    choices.put(
        "Start",
        "Every coordinate of every agent has one value, such that the mean of |u·x| is "
            + Problem.START_MARGIN
            + ".");
    choices.put(
        "Budgets",
        "DRBSGT's iterations are set by the time that the runs take. At equal gradient work, the"
            + " paper's axis, a block counts as 1/b of a gradient. At equal rows read it counts in"
            + " full, as on the clock. Every method makes at least one iteration, even if that is"
            + " over the budget.");
    choices.put(
        "Tuning",
        "One search for every method and budget, on the ring, with a seed that no reported path"
            + " uses; its steps serve both graphs. "
            + StepSearch.DESCRIPTION);
    choices.put(
        "Intervals",
        "Bands and brackets are 90% Student intervals of the mean over the paths, whose seeds count"
            + " from 1. The data are the same on every path. ATC has one path.");
    choices.put(
        "Measures",
        "The objective is f at the agents' mean, and the gap is its distance from f*, found by"
            + " L-BFGS to within "
            + NumberText.of(Problem.CERTAINTY, 1)
            + ". The consensus error is the Frobenius norm of the agents' distances from their"
            + " mean. The state is float and the measures are double.");
    choices.put(
        "Seconds",
        "Time inside the steps, on one thread, while other runs use the other cores. Nothing else"
            + " here depends on the clock.");
    return choices;
  }
}
