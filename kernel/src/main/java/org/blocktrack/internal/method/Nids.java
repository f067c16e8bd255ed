package org.blocktrack.internal.method;

import java.util.Optional;
import org.blocktrack.internal.engine.Mixer;
import org.blocktrack.internal.rule.DiffusionRule;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.internal.rule.Rule;

/**
 * NIDS: first Z = X − γG, then Z′ = Z − X + W̃(2X − X_old − γD), and X′ = prox(Z′). Without a
 * proximal term it differs from {@link ExactDiffusion} only in its start.
 *
 * <p>Summed over the iterations, that is Z′ = X − γY and Y′ = Y + D + (V − W̃V)/γ, for V = 2X′ − Z′
 * − γ(Y + D).
 */
public final class Nids extends ExactDiffusion {
  public Nids() {
    super("nids", Feature.PROXIMAL_TERM, Feature.HOST_TERM);
  }

  @Override
  public DiffusionRule rule(Rule.Parts parts) {
    return new DiffusionRule(parts) {
      private final Mixer.Stage reflect = this::reflect;
      private final Mixer.Stage agree = this::agree;
      private double step;

      @Override
      public void move(long k, double scheduled) {
        step = scheduled;
        drawAll(k + 1);

        for (int i = 0; i < resources.local(); i++) {
          // V holds Z until the new gradients are in.
          ops.combine(v(i), 1, x(i), -step, y(i), n);
          prox.apply(x(i).copyFrom(v(i)), 0, n, step);
        }
      }

      @Override
      public void absorb(long k) {
        super.absorb(k);
        diffuse(k, reflect, agree);
      }

      private void reflect(int i, int at, int length) {
        ops.combineThree(v(i), 2, x(i), -1, v(i), -step, y(i), at, length);
      }

      private void agree(int i, int at, int length) {
        correct(i, at, length, 0.5, step);
      }

      @Override
      public Optional<ProximalStep> stepToKinks() {
        return Optional.of(new ProximalStep(this::x, 1));
      }
    };
  }
}
