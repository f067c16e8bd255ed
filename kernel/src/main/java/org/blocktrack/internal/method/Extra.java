package org.blocktrack.internal.method;

import static org.blocktrack.internal.rule.Conditioning.SAFETY;

import java.util.Optional;
import org.blocktrack.internal.engine.MatrixMixer;
import org.blocktrack.internal.gradient.Estimator;
import org.blocktrack.internal.graph.NetworkKind;
import org.blocktrack.internal.rule.Conditioning;
import org.blocktrack.internal.rule.DefaultSteps;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.internal.rule.ProximalMap;
import org.blocktrack.internal.rule.Rule;
import org.blocktrack.internal.rule.Scope;
import org.blocktrack.internal.rule.SteppingMethod;

/**
 * EXTRA: Z′ = Z − X + W̃(2X − X_old) − γD and X′ = prox(Z′), with W̃ = (I + W)/2.
 *
 * <p>Summed over the iterations, that is Z′ = WX − γY with Y′ = Y − (W − I)X/2γ + D. In this form
 * only X travels, and Y has the column sums of G, so that float's drift can be corrected.
 */
public final class Extra extends SteppingMethod {
  public Extra() {
    super(
        "extra",
        Scope.of(NetworkKind.SYMMETRIC, Estimator.EXACT)
            .with(Feature.PROXIMAL_TERM, Feature.HOST_TERM));
  }

  @Override
  public Rule rule(Rule.Parts parts) {
    return new Rule(parts) {
      private final ProximalMap prox = new ProximalMap(parts);
      private final MatrixMixer mixer =
          new MatrixMixer(resources, links(0), parts.chebyshev(), eager().x());

      @Override
      public void move(long k, double step) {
        drawAll(k + 1);
        mixer.mix();
        countRows(k, 1);
        eager().y().await();
        for (int i = 0; i < resources.local(); i++) {
          ops.track(y(i), 0, perStep(0.5, step), x(i), 0, mixer.row(i), 0, n);
          // With that Y, WX − γY has become W̃X − γY.
          ops.combineThree(x(i), 0.5, x(i), 0.5, mixer.row(i), -step, y(i), 0, n);
          prox.apply(x(i), 0, n, step);
        }
        eager().x().publish();
      }

      @Override
      public void absorb(long k) {
        track();
        eager().driftCorrection().restoreIfDue(k, g);
      }

      @Override
      public Optional<ProximalStep> stepToKinks() {
        return Optional.of(new ProximalStep(this::x, 1));
      }
    };
  }

  @Override
  public DefaultSteps defaultSteps(Conditioning problem) {
    return problem.steps(2 * SAFETY * (1 + problem.spectrum().lowest()));
  }

  @Override
  public Optional<Recommendation> recommendation() {
    return Optional.of(new Recommendation(3, "it takes large constant steps, and sends only X"));
  }
}
