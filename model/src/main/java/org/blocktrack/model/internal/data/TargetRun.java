package org.blocktrack.model.internal.data;

import org.blocktrack.LossFunction.Labels;
import org.blocktrack.Ranks;
import org.blocktrack.model.internal.text.BadInputException;

/**
 * The run that data is loaded for.
 *
 * @param floatRun whether doubles may be rounded to float
 * @param seed for generated data and random splits
 */
public record TargetRun(Labels labels, boolean floatRun, int agents, long seed, Ranks ranks) {

  public TargetRun {
    if (agents < ranks.size()) {
      throw new BadInputException(
          "--agents is %s; give at least %s, one for each process".formatted(agents, ranks.size()));
    }
  }

  /** A run in one process, whose labels are signs or else numbers. */
  public TargetRun(boolean classify, boolean floatRun, int agents, long seed) {
    this(classify ? Labels.SIGNS : Labels.NUMBERS, floatRun, agents, seed, Ranks.alone());
  }

  int localAgents() {
    return ranks.endAgent(agents) - ranks.firstAgent(agents);
  }
}
