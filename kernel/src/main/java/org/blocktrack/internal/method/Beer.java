package org.blocktrack.internal.method;

import java.util.Optional;
import org.blocktrack.internal.engine.CompressedRows;
import org.blocktrack.internal.gradient.Estimator;
import org.blocktrack.internal.rule.CompressedRule;
import org.blocktrack.internal.rule.CompressingMethod;
import org.blocktrack.internal.rule.Conditioning;
import org.blocktrack.internal.rule.DefaultSteps;
import org.blocktrack.internal.rule.Rule;

/**
 * BEER: tracking in which agents hear only estimates H of X and J of Y. With the consensus step c,
 * X += c(W − I)H − γY and H += Q(X − H); then Y += c(W − I)J + D and J += Q(Y − J). Only Q's
 * outputs are sent, and they shrink as the run converges, so that the limit is exact.
 */
public final class Beer extends CompressingMethod {
  public Beer() {
    super("beer", Estimator.EXACT);
  }

  @Override
  public Rule rule(Rule.Parts parts) {
    return new CompressedRule(parts) {
      private final CompressedRows h = estimateOf(eager().x());
      private final CompressedRows j = estimateOf(eager().y());

      @Override
      public void move(long k, double step) {
        drawAll(k + 1);
        h.agree(consensusStep);
        eager().step(step);
        send(k, h);
      }

      @Override
      public void absorb(long k) {
        j.agree(consensusStep);
        super.absorb(k);
        send(k, j);
      }
    };
  }

  /** With whole messages it is {@link Diging} on lazy weights. */
  @Override
  public DefaultSteps defaultSteps(Conditioning problem) {
    Conditioning lazy = onLazyWeights(problem);
    return lazy.steps(Diging.stableGain(lazy));
  }

  @Override
  public Optional<Recommendation> recommendation() {
    return Optional.of(new Recommendation(9, "it reaches the optimum on compressed messages"));
  }
}
