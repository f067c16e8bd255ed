package org.blocktrack.cli.data;

import org.blocktrack.cli.BadInputException;

/**
 * The run that data is loaded for.
 *
 * @param classify whether labels must be +1 and -1, as for the logistic loss
 * @param floatRun whether doubles may be rounded to float
 * @param seed for generated data and random splits
 */
public record TargetRun(boolean classify, boolean floatRun, int agents, long seed, Ranks ranks) {
  public TargetRun {
    if (agents < ranks.size()) {
      throw new BadInputException(
          "--agents is %s; give at least %s, one for each process".formatted(agents, ranks.size()));
    }
  }

  /** A run in one process. */
  public TargetRun(boolean classify, boolean floatRun, int agents, long seed) {
    this(classify, floatRun, agents, seed, Ranks.SINGLE);
  }

  int firstLocalAgent() {
    return firstAgentOf(ranks.rank());
  }

  int localAgents() {
    return firstAgentOf(ranks.rank() + 1) - firstLocalAgent();
  }

  private int firstAgentOf(int rank) {
    return (int) ((long) rank * agents / ranks.size());
  }
}
