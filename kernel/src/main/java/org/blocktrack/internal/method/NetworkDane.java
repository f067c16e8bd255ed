package org.blocktrack.internal.method;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.engine.MixingOrder;
import org.blocktrack.internal.gradient.Estimate;
import org.blocktrack.internal.gradient.QuasiNewton;
import org.blocktrack.internal.graph.NetworkKind;
import org.blocktrack.internal.rule.Conditioning;
import org.blocktrack.internal.rule.DefaultSteps;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.internal.rule.Rule;
import org.blocktrack.internal.rule.Scope;

/**
 * Network-DANE: Z = W^K X and Y′ = W^K Y + D at Z; then x_i minimises f_i(u) − (∇f_i(z_i) − y_i)·u
 * + (ρ/2)|u − z_i|². Z lives in X's memory between the two.
 */
public final class NetworkDane extends Definition {
  /** About the gradients that one local problem takes. */
  private static final double GRADIENTS_A_SOLVE = 10;

  private static final int MOST_STEPS = 2000;

  public NetworkDane() {
    super(
        "network-dane",
        Scope.of(NetworkKind.UNDIRECTED, Estimate.EXACT)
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
  public double extraRows(int agents) {
    return QuasiNewton.ROWS + 1;
  }

  @Override
  public double gradients(int agents) {
    return GRADIENTS_A_SOLVE * agents;
  }

  private static final class LocalSolve extends Rule {
    private final int mixingRounds;
    private final double damping;
    private final QuasiNewton minimiser =
        new QuasiNewton(resources.space(), resources.element(), n, MOST_STEPS);
    private final QuasiNewton.Slope slope = this::slope;
    private final MemorySegment centre = resources.space().row(n);
    private int solving;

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
        eager().mixer(k).mix(MixingOrder.STEP_THEN_MIX, 0);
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
      for (solving = 0; solving < resources.local(); solving++) {
        centre.copyFrom(x(solving));
        oracle.wakeOnly(solving);
        double noise = resources.element().epsilon() * ops.norm(g.row(solving), n);
        minimiser.minimise(slope, x(solving), y(solving), noise);
      }
      eager().x().publish();
    }

    private void slope(MemorySegment out) {
      oracle.draw(0);
      oracle.evaluate(eager());
      out.copyFrom(y(solving));
      ops.track(out, 0, 1, oracle.fresh(solving), 0, g.row(solving), 0, n);
      ops.track(out, 0, damping, x(solving), 0, centre, 0, n);
    }
  }
}
