package org.blocktrack.internal.method;

import static org.blocktrack.internal.rule.Conditioning.SAFETY;

import org.blocktrack.internal.engine.MixingOrder;
import org.blocktrack.internal.engine.Sending;
import org.blocktrack.internal.gradient.Estimator;
import org.blocktrack.internal.graph.NetworkKind;
import org.blocktrack.internal.rule.Conditioning;
import org.blocktrack.internal.rule.DefaultSteps;
import org.blocktrack.internal.rule.MixingRule;
import org.blocktrack.internal.rule.Rule;
import org.blocktrack.internal.rule.Scope;
import org.blocktrack.internal.rule.SteppingMethod;

/** Aug-DGM: X′ = W(X − γY), Y′ = W(Y + D), with exact gradients. */
public class AugDgm extends SteppingMethod {
  public AugDgm() {
    this("aug-dgm", NetworkKind.UNDIRECTED);
  }

  AugDgm(String id, NetworkKind networks) {
    super(id, Scope.of(networks, Estimator.EXACT));
  }

  @Override
  public final Rule rule(Rule.Parts parts) {
    return new MixingRule(parts, MixingOrder.STEP_THEN_MIX_X) {
      @Override
      public void absorb(long k) {
        track();
        eager().y().publish();
        mix(k, MixingOrder.MIX_Y, 0);
        settle(k);
      }

      @Override
      protected int exchanges() {
        return 2;
      }
    };
  }

  @Override
  public final Sending sending() {
    return Sending.ON_DEMAND;
  }

  @Override
  public final DefaultSteps defaultSteps(Conditioning problem) {
    double lowest = problem.spectrum().lowest();
    return problem.steps(
        SAFETY
            * (lowest < 0 ? Math.min(2, (1 + lowest) * (1 + lowest) / (2 * lowest * lowest)) : 2));
  }
}
