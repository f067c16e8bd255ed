package org.blocktrack.internal.method;

import static org.blocktrack.internal.rule.Conditioning.SAFETY;

import org.blocktrack.internal.engine.MixingOrder;
import org.blocktrack.internal.gradient.Estimator;
import org.blocktrack.internal.graph.NetworkKind;
import org.blocktrack.internal.graph.Spectrum;
import org.blocktrack.internal.rule.Conditioning;
import org.blocktrack.internal.rule.DefaultSteps;
import org.blocktrack.internal.rule.MixingRule;
import org.blocktrack.internal.rule.Rule;
import org.blocktrack.internal.rule.Scope;
import org.blocktrack.internal.rule.SteppingMethod;

/** DSGD: X′ = WX − γG, with no tracking. Y is G itself. */
public final class Dsgd extends SteppingMethod {
  public Dsgd() {
    super("dsgd", Scope.of(NetworkKind.DOUBLY_STOCHASTIC, Estimator.SAMPLED));
  }

  @Override
  public Rule rule(Rule.Parts parts) {
    return new MixingRule(parts, MixingOrder.MIX_X_THEN_STEP) {
      @Override
      public void absorb(long k) {

        takeGradientsAsY();
      }
    };
  }

  /** Unlike agents pull apart at the optimum, so even exact gradients need a diminishing step. */
  @Override
  public DefaultSteps defaultSteps(Conditioning problem) {
    Spectrum spectrum = problem.spectrum();
    return problem.diminishing(SAFETY * (1 + spectrum.lowest()), spectrum.drift());
  }
}
