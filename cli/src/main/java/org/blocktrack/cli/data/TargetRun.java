package org.blocktrack.cli.data;

import org.blocktrack.cli.BadInputException;

/**
 * The run that data is loaded for.
 *
 * @param floatRun whether doubles may be rounded to float
 * @param seed for generated data and random splits
 */
public record TargetRun(Labels labels, boolean floatRun, int agents, long seed, Ranks ranks) {
  /** What the loss takes as labels. */
  public enum Labels {
    NUMBERS,
    /** +1 and -1. */
    SIGNS,
    /** The number of a class, from 0. */
    CLASSES
  }

  public TargetRun {
    if (agents < ranks.size()) {
      throw new BadInputException(
          "--agents is %s; give at least %s, one for each process".formatted(agents, ranks.size()));
    }
  }

  /** A run in one process, whose labels are signs or else numbers. */
  public TargetRun(boolean classify, boolean floatRun, int agents, long seed) {
    this(classify ? Labels.SIGNS : Labels.NUMBERS, floatRun, agents, seed, Ranks.SINGLE);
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
