package org.blocktrack.internal.method;

import org.blocktrack.internal.gradient.Estimator;
import org.blocktrack.internal.rule.Conditioning;
import org.blocktrack.internal.rule.DefaultSteps;

/** {@link Drbsgt} in which G keeps the latest gradient of every block. */
public final class DrbsgtMemory extends Drbsgt {
  public DrbsgtMemory() {
    super("drbsgt-memory", Estimator.BLOCK_MEMORY);
  }

  /**
   * A remembered block acts for about b iterations, which together make one step of DRBSGT's. All
   * blocks act at once, so the whole smoothness bounds the step too.
   */
  @Override
  public DefaultSteps defaultSteps(Conditioning problem) {
    double smoother = problem.positiveSmoothness() / problem.alongOneBlock().positiveSmoothness();
    return problem.steps(
        stableGain(problem) * Math.min(1, boldness(problem) * smoother / problem.blocks()));
  }
}
