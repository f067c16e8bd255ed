package org.blocktrack.internal.rule;

import org.blocktrack.internal.engine.Sending;
import org.blocktrack.internal.gradient.Estimator;
import org.blocktrack.internal.graph.NetworkKind;
import org.blocktrack.internal.graph.Spectrum;

/** A method whose rule is a {@link CompressedRule}. */
public abstract class CompressingMethod extends SteppingMethod {
  private static final double LARGEST_CONSENSUS_STEP = 0.9;

  /** The share of itself by which the fastest disagreement may move between two corrections. */
  private static final double LARGEST_SWING = 1.2;

  protected CompressingMethod(String id, Estimator estimator) {
    super(
        id,
        Scope.of(NetworkKind.SYMMETRIC, estimator)
            .with(Feature.COMPRESSION, Feature.CONSENSUS_STEP)
            .without(Feature.CHEBYSHEV));
  }

  /** An entry's estimate is corrected about once in 1/fidelity iterations. */
  @Override
  protected final double defaultConsensusStep(Messaging messaging, Spectrum spectrum) {
    return messaging.fidelity()
        * Math.min(LARGEST_CONSENSUS_STEP, LARGEST_SWING / (1 - spectrum.lowest()));
  }

  /** The problem on the weights I + c(W − I), for the consensus step c. */
  protected final Conditioning onLazyWeights(Conditioning problem) {
    return problem.mixingBy(consensusStep(problem.messaging(), problem.spectrum()));
  }

  @Override
  public final Sending sending() {
    return Sending.NEVER;
  }
}
