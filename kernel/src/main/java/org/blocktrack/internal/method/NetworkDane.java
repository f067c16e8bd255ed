package org.blocktrack.internal.method;

import org.blocktrack.internal.engine.MixingOrder;
import org.blocktrack.internal.gradient.Estimator;
import org.blocktrack.internal.graph.NetworkKind;
import org.blocktrack.internal.rule.Conditioning;
import org.blocktrack.internal.rule.DefaultSteps;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.internal.rule.LocalSolveRule;
import org.blocktrack.internal.rule.Rule;
import org.blocktrack.internal.rule.Scope;
import org.blocktrack.internal.rule.SteppingMethod;

/**
 * Network-DANE: Z = W^K X and Y′ = W^K Y + D at Z; then x_i minimises f_i(u) − (∇f_i(z_i) − y_i)·u
 * + (ρ/2)|u − z_i|². Z lives in X's memory between the two.
 */
public final class NetworkDane extends SteppingMethod {

  public NetworkDane() {
    super(
        "network-dane",
        Scope.of(NetworkKind.UNDIRECTED, Estimator.EXACT)
            .with(Feature.DAMPING, Feature.MIXING_ROUNDS)
            .without(Feature.STEPS, Feature.BATCHES, Feature.ASK_AND_TELL, Feature.SCALING));
  }

  @Override
  public Rule rule(Rule.Parts parts) {
    return new LocalSolve(parts);
  }

  /** With a large ρ it is gradient tracking with the step 1/ρ. */
  @Override
  public DefaultSteps defaultSteps(Conditioning problem) {
    return new DefaultSteps(1, 0, 1 / problem.firstStep(Drbsgt.stableGain(problem)));
  }

  @Override
  public double gradients(int agents) {
    return LocalSolveRule.GRADIENTS_A_SOLVE * agents;
  }

  private static final class LocalSolve extends LocalSolveRule {
    private final int mixingRounds;
    private final double damping;

    LocalSolve(Parts parts) {
      super(parts);
      mixingRounds = parts.mixingRounds();
      damping = parts.damping();
    }

    @Override
    public void move(long k, double step) {
      drawAll(k + 1);
      for (int round = 0; round < mixingRounds; round++) {
        if (round > 0) {
          eager().publish();
        }
        eager().mixInPlace(k, MixingOrder.STEP_THEN_MIX, 0);
        countRows(k, 2);
      }
    }

    @Override
    protected int exchanges() {
      return mixingRounds;
    }

    @Override
    public void absorb(long k) {
      super.absorb(k);
      for (int agent = 0; agent < resources.local(); agent++) {
        solve(agent, damping);
      }
      eager().x().publish();
    }
  }
}
