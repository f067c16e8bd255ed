package org.blocktrack.internal.method;

import static org.blocktrack.internal.rule.Conditioning.SAFETY;

import java.lang.foreign.MemorySegment;
import java.util.Optional;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.gradient.Estimator;
import org.blocktrack.internal.gradient.FeatureScaling;
import org.blocktrack.internal.graph.NetworkKind;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Stride;
import org.blocktrack.internal.rule.Conditioning;
import org.blocktrack.internal.rule.DefaultSteps;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.internal.rule.PushSumRule;
import org.blocktrack.internal.rule.Rule;
import org.blocktrack.internal.rule.Scope;
import org.blocktrack.internal.rule.StepSchedule;
import org.blocktrack.internal.rule.SteppingMethod;

/**
 * Block-SONATA: the block to be sent moves a fraction γ toward prox(x − my/τ), and is then mixed by
 * push-sum.
 */
public final class BlockSonata extends SteppingMethod {
  public BlockSonata() {
    super(
        "block-sonata",
        Scope.of(NetworkKind.DIRECTED_VARYING, Estimator.EXACT)
            .with(Feature.BLOCKS, Feature.DAMPING, Feature.PROXIMAL_TERM)
            .without(Feature.CHEBYSHEV, Feature.LINK_FAILURES));
  }

  @Override
  public Rule rule(Rule.Parts parts) {
    Element element = parts.resources().element();
    FeatureScaling scaling = parts.sampling().scaling();
    double tau = parts.damping();
    double gain = parts.resources().agents() / tau;
    return new PushSumRule(parts) {
      @Override
      protected void adapt(MemorySegment x, MemorySegment y, int from, int length, double step) {
        requireFraction(step);
        for (int j = from, one = Stride.of(1); j < from + length; j += one) {
          double old = element.get(x, j);
          double target =
              parts.proximal().apply(j, old - gain * element.get(y, j), scaling.at(j) / tau);
          element.set(x, j, old + step * (target - old));
        }
      }
    };
  }

  /** τ carries the size of the step, so that γ starts at 1. */
  @Override
  public DefaultSteps defaultSteps(Conditioning problem) {
    double gain = SAFETY * problem.spectrum().leastMass();
    double first = problem.firstStep(gain);
    DefaultSteps sizes = problem.steps(gain, 1.0 / problem.blocks());
    return new DefaultSteps(sizes.gamma() / first, sizes.offset(), problem.agents() / first);
  }

  @Override
  public Optional<Recommendation> recommendation() {
    return Optional.of(new Recommendation(7, "it takes an L1 term or a box on any network"));
  }

  @Override
  public void checkSteps(StepSchedule steps) {
    requireFraction(steps.at(0));
  }

  private static void requireFraction(double step) {
    // The default's first step is a quotient, which may round to just above 1.
    Require.that(
        step <= 1 + 1e-12,
        "Block-SONATA's step is a fraction, at most 1. Lower the damping to move further.");
  }

  @Override
  public void checkDamping(double damping) {
    Require.that(damping > 0, "Block-SONATA's damping must be positive.");
  }
}
