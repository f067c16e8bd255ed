package org.blocktrack.internal.method;

import static org.blocktrack.internal.rule.Conditioning.SAFETY;

import org.blocktrack.internal.engine.MixingOrder;
import org.blocktrack.internal.gradient.Estimator;
import org.blocktrack.internal.graph.NetworkKind;
import org.blocktrack.internal.rule.Conditioning;
import org.blocktrack.internal.rule.DefaultSteps;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.internal.rule.Rule;
import org.blocktrack.internal.rule.Scope;
import org.blocktrack.internal.rule.SteppingMethod;

/**
 * DRBSGT: Algorithm 1 of Yousefian, Yevale and Kaushik, whose line numbers the comments give. Row i
 * of G_k is ∇f_i(x_{i,k}, ξ_{i,k}) on the block ℓ_{i,k}, and zero elsewhere.
 */
public class Drbsgt extends SteppingMethod {
  /** The most curved block is drawn only now and then, so it needs less room than a whole step. */
  private static final double BLOCK_BOLDNESS = 1.5;

  public Drbsgt() {
    this("drbsgt", Estimator.BLOCK);
  }

  Drbsgt(String id, Estimator estimator) {
    super(id, Scope.of(NetworkKind.UNDIRECTED, estimator).with(Feature.DEFERRED_ENGINE));
  }

  /** Line 1, the input, is the builder's settings, and line 3 is the solver's loop. */
  @Override
  public final Rule rule(Rule.Parts parts) {
    return new Rule(parts) {
      @Override
      public void start() {
        // Line 2: Y_0 = G_0.
        track();
        settle(0);
      }

      @Override
      public void move(long k, double step) {
        // Line 5: draw ξ_{i,k+1} and ℓ_{i,k+1}. It comes first, while Y_k is still travelling.
        drawAll(k + 1);
        // Line 4: X_{k+1} = W(X_k − γ_k Y_k). The same pass makes the W Y_k of line 6.
        mix(k, MixingOrder.STEP_THEN_MIX, step);
      }

      @Override
      public void absorb(long k) {
        // Line 6: Y_{k+1} = W Y_k + G_{k+1} − G_k, which is its four cases in one.
        track();
        settle(k);
      }

      @Override
      public boolean endsWithMixing() {
        return true;
      }
    };
  }

  /** A block's own smoothness bounds the step, and it moves the mean by 1/b of a whole one. */
  @Override
  public DefaultSteps defaultSteps(Conditioning problem) {
    return problem
        .alongOneBlock()
        .steps(boldness(problem) * stableGain(problem), 1.0 / problem.blocks());
  }

  static double boldness(Conditioning problem) {
    return problem.blocks() > 1 ? BLOCK_BOLDNESS : 1;
  }

  /** For any rule that steps, mixes and then tracks. */
  static double stableGain(Conditioning problem) {
    double lowest = problem.spectrum().lowest();
    return SAFETY * (lowest < 0 ? Math.min(2, (1 - lowest * lowest) / -lowest) : 2);
  }
}
