package org.blocktrack.internal.method;

import static org.blocktrack.internal.rule.Conditioning.SAFETY;

import org.blocktrack.internal.engine.CompressedRows;
import org.blocktrack.internal.gradient.Estimator;
import org.blocktrack.internal.rule.CompressedRule;
import org.blocktrack.internal.rule.CompressingMethod;
import org.blocktrack.internal.rule.Conditioning;
import org.blocktrack.internal.rule.DefaultSteps;
import org.blocktrack.internal.rule.Rule;

/**
 * CHOCO-SGD: X −= γG, H += Q(X − H), X += c(W − I)H, with the consensus step c. Only Q's output is
 * sent. Nothing is tracked, so Y is G itself.
 */
public final class Choco extends CompressingMethod {
  public Choco() {
    super("choco", Estimator.SAMPLED);
  }

  @Override
  public Rule rule(Rule.Parts parts) {
    return new CompressedRule(parts) {
      private final CompressedRows h = estimateOf(eager().x());

      @Override
      public void move(long k, double step) {
        eager().step(step);
        send(k, h);
        drawAll(k + 1);
        h.agree(consensusStep);
      }

      @Override
      public void absorb(long k) {
        takeGradientsAsY();
      }
    };
  }

  /** As in {@link Dsgd}, even exact gradients need a diminishing step. */
  @Override
  public DefaultSteps defaultSteps(Conditioning problem) {
    return onLazyWeights(problem).diminishing(2 * SAFETY, 1);
  }
}
