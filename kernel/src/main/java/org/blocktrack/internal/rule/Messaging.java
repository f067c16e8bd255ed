package org.blocktrack.internal.rule;

import org.blocktrack.internal.compression.Compressor;
import org.blocktrack.internal.graph.Outages;
import org.jspecify.annotations.Nullable;

/**
 * What is asked of the links, and of the messages on them.
 *
 * @param compressor null for whole rows
 * @param fidelity that of the compressor on these rows, or 1
 * @param consensusStep 0 until it has been chosen, and in a method without one
 * @param localSteps the mean iterations from one exchange to the next, or 0 likewise
 */
public record Messaging(
    Outages failures,
    Outages losses,
    @Nullable Compressor compressor,
    double fidelity,
    double consensusStep,
    double localSteps) {

  /** The share of the time in which a link gets a message through. */
  public double reliability() {
    return (1 - failures.share()) * (1 - losses.share());
  }

  public Messaging with(double chosenConsensusStep, double chosenLocalSteps) {
    return new Messaging(
        failures, losses, compressor, fidelity, chosenConsensusStep, chosenLocalSteps);
  }
}
