package org.blocktrack.internal.method;

import org.blocktrack.internal.gradient.Estimator;
import org.blocktrack.internal.rule.Conditioning;
import org.blocktrack.internal.rule.DefaultSteps;

/** {@link Drbsgt} in which G keeps the latest gradient of every block. */
public final class DrbsgtMemory extends Drbsgt {
  public DrbsgtMemory() {
    super("drbsgt-memory", Estimator.BLOCK_MEMORY);
  }

  /** A remembered block is about b iterations old. */
  @Override
  public DefaultSteps defaultSteps(Conditioning problem) {
    return problem.steps(stableGain(problem) / problem.blocks());
  }
}
