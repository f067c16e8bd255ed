package org.blocktrack.internal.method;

import java.util.Optional;
import org.blocktrack.internal.engine.MixingOrder;
import org.blocktrack.internal.gradient.Estimator;
import org.blocktrack.internal.graph.NetworkKind;
import org.blocktrack.internal.rule.Conditioning;
import org.blocktrack.internal.rule.DefaultSteps;
import org.blocktrack.internal.rule.MixingRule;
import org.blocktrack.internal.rule.Rule;
import org.blocktrack.internal.rule.Scope;
import org.blocktrack.internal.rule.SteppingMethod;

/** DIGing: X′ = WX − γY, Y′ = WY + D, with exact gradients. */
public class Diging extends SteppingMethod {
  /** The limit is so low that it comes from the network, and holds for unlike agents too. */
  private static final double SAFETY = 0.75;

  public Diging() {
    this("diging", NetworkKind.DOUBLY_STOCHASTIC, Estimator.EXACT);
  }

  Diging(String id, NetworkKind networks, Estimator estimator) {
    super(id, Scope.of(networks, estimator));
  }

  @Override
  public final Rule rule(Rule.Parts parts) {
    return new MixingRule(parts, MixingOrder.MIX_THEN_STEP);
  }

  @Override
  public final DefaultSteps defaultSteps(Conditioning problem) {
    return problem.steps(stableGain(problem));
  }

  /** For any rule that mixes, and then steps along the old tracker. */
  static double stableGain(Conditioning problem) {
    double lowest = problem.spectrum().lowest();
    return SAFETY * ((1 + lowest) * (1 + lowest) / 2);
  }

  @Override
  public Optional<Recommendation> recommendation() {
    return Optional.of(new Recommendation(6, "it takes constant steps on a network that varies"))
        .filter(_ -> estimator().equals(Estimator.EXACT));
  }
}
