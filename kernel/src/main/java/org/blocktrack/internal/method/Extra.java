package org.blocktrack.internal.method;

import static org.blocktrack.internal.rule.Conditioning.SAFETY;

import org.blocktrack.internal.engine.Disagreement;
import org.blocktrack.internal.gradient.Estimate;
import org.blocktrack.internal.graph.NetworkKind;
import org.blocktrack.internal.rule.Conditioning;
import org.blocktrack.internal.rule.DefaultSteps;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.internal.rule.Rule;
import org.blocktrack.internal.rule.Scope;

/**
 * EXTRA: Z′ = Z − X + W̃(2X − X_old) − γD and X′ = prox(Z′), with W̃ = (I + W)/2.
 *
 * <p>Summed over the iterations, that is Z′ = WX − γY with Y′ = Y − (W − I)X/2γ + D. In this form
 * only X travels, and Y has the column sums of G, so that float's drift can be corrected.
 */
public final class Extra extends Definition {
  public Extra() {
    super("extra", Scope.of(NetworkKind.UNDIRECTED, Estimate.EXACT).with(Feature.PROXIMAL_TERM));
  }

  @Override
  public Rule rule(Rule.Parts parts) {
    return new Rule(parts) {
      private final Disagreement disagreement = new Disagreement(resources, links(0), eager().x());

      @Override
      public void move(long k, double step) {
        drawAll(k + 1);
        disagreement.compute();
        countRows(k, 1);
        eager().y().await();
        for (int i = 0; i < resources.local(); i++) {
          ops.combine(x(i), 1, x(i), 1, disagreement.row(i), n);
          ops.combine(x(i), 1, x(i), -step, y(i), n);
          parts.proximal().apply(resources.element(), x(i), n, step / resources.agents());
          ops.combine(y(i), 1, y(i), step > 0 ? -0.5 / step : 0, disagreement.row(i), n);
        }
        eager().x().publish();
      }

      @Override
      public void absorb(long k) {
        track();
        eager().driftCorrection().restoreIfDue(k, g);
      }
    };
  }

  @Override
  public DefaultSteps defaultSteps(Conditioning problem) {
    return problem.steps(2 * SAFETY * (1 + problem.spectrum().lowest()));
  }

  @Override
  public double extraRows(int agents) {
    return agents + 2;
  }
}
