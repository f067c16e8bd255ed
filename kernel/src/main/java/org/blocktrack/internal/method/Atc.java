package org.blocktrack.internal.method;

import static org.blocktrack.internal.rule.Conditioning.SAFETY;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.gradient.Estimator;
import org.blocktrack.internal.graph.NetworkKind;
import org.blocktrack.internal.rule.Conditioning;
import org.blocktrack.internal.rule.DefaultSteps;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.internal.rule.PushSumRule;
import org.blocktrack.internal.rule.Rule;
import org.blocktrack.internal.rule.Scope;
import org.blocktrack.internal.rule.SteppingMethod;

/**
 * Adapt, then combine: every block takes the step x − γy, and one is sent and mixed by push-sum.
 */
public final class Atc extends SteppingMethod {
  public Atc() {
    super(
        "atc",
        Scope.of(NetworkKind.DIRECTED_VARYING, Estimator.EXACT)
            .with(Feature.BLOCKS)
            .without(Feature.CHEBYSHEV, Feature.LINK_FAILURES));
  }

  @Override
  public Rule rule(Rule.Parts parts) {
    return new PushSumRule(parts) {
      @Override
      protected void adapt(MemorySegment x, MemorySegment y, int from, int length, double step) {
        ops.combine(x, 1, x, -step, y, n);
      }
    };
  }

  /** A block takes b steps between two mixings. */
  @Override
  public DefaultSteps defaultSteps(Conditioning problem) {
    return problem.steps(SAFETY * (problem.spectrum().leastMass() / problem.blocks()), 1);
  }
}
