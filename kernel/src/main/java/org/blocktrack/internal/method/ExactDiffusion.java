package org.blocktrack.internal.method;

import org.blocktrack.internal.engine.Mixer;
import org.blocktrack.internal.gradient.Estimator;
import org.blocktrack.internal.graph.NetworkKind;
import org.blocktrack.internal.rule.Conditioning;
import org.blocktrack.internal.rule.DefaultSteps;
import org.blocktrack.internal.rule.DiffusingMethod;
import org.blocktrack.internal.rule.DiffusionRule;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.internal.rule.Rule;
import org.blocktrack.internal.rule.Scope;

/**
 * Exact diffusion: Z′ = W̃(Z + X − X_old − γD) and X′ = prox(Z′), with W̃ = (I + W)/2.
 *
 * <p>Summed over the iterations, that is Z′ = W̃V and Y′ = Y + (V − Z′)/γ + D, for V = X − γY.
 */
public class ExactDiffusion extends DiffusingMethod {
  /** Any gain under 2 is stable, on any network and for any agents. */
  private static final double GAIN = 1.5;

  public ExactDiffusion() {
    this("exact-diffusion", Feature.PROXIMAL_TERM, Feature.HOST_TERM);
  }

  ExactDiffusion(String id, Feature... features) {
    super(id, Scope.of(NetworkKind.SYMMETRIC, Estimator.EXACT).with(features));
  }

  @Override
  public DiffusionRule rule(Rule.Parts parts) {
    return new Diffusion(parts, 1);
  }

  @Override
  public final DefaultSteps defaultSteps(Conditioning problem) {
    return problem.steps(GAIN);
  }

  static class Diffusion extends DiffusionRule {
    private final Mixer.Stage adapt = this::adapt;
    private final Mixer.Stage combine = this::combine;
    private final double dualStep;
    private double step;

    /** Y gains this share of (V − Z′)/γ. */
    Diffusion(Parts parts, double dualStep) {
      super(parts);
      this.dualStep = dualStep;
    }

    @Override
    public void move(long k, double scheduled) {
      step = scheduled;
      drawAll(k + 1);
      diffuse(k, adapt, combine);
    }

    private void adapt(int i, int at, int length) {
      ops.combine(v(i), at, 1, x(i), at, -step, y(i), at, length);
    }

    private void combine(int i, int at, int length) {
      correct(i, at, length, dualStep / 2, step);
      ops.combine(x(i), at, 0.5, v(i), at, 0.5, mixed(i), at, length);
      prox.apply(x(i), at, length, step);
    }
  }
}
