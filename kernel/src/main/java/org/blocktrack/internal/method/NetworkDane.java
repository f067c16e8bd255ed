package org.blocktrack.internal.method;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.engine.EagerState;
import org.blocktrack.internal.engine.MixingPass;

/**
 * Network-DANE: Z = W^K X and Y' = W^K Y + D at Z; then x_i minimises f_i(u) − (∇f_i(z_i) − y_i)·u
 * + (ρ/2)|u − z_i|². Z lives in X's memory between the two.
 */
public final class NetworkDane extends Rule {
  private final EagerState state;
  private final int mixingRounds;
  private final double damping;
  private final QuasiNewton minimiser;
  private final QuasiNewton.Slope slope = this::slope;
  private final MemorySegment centre;
  private int solving;

  public NetworkDane(Parts parts, EagerState state, int mixingRounds, double damping) {
    super(parts, state);
    this.state = state;
    this.mixingRounds = mixingRounds;
    this.damping = damping;
    minimiser = new QuasiNewton(resources);
    centre = resources.space().row(resources.features());
  }

  @Override
  void move(long iteration, double step) {
    for (int round = 0; round < mixingRounds; round++) {
      if (round > 0) {
        state.publish();
      }
      state.mixer(iteration).mix(MixingPass.STEP_THEN_MIX, 0);
      countRows(iteration, 2);
    }
  }

  @Override
  void absorb(long iteration) {
    super.absorb(iteration);
    for (solving = 0; solving < resources.local(); solving++) {
      centre.copyFrom(state.x().row(solving));
      oracle.wakeOnly(solving);
      double noise =
          resources.element().epsilon() * ops.norm(ledger.row(solving), resources.features());
      minimiser.minimise(slope, state.x().row(solving), state.y().row(solving), noise);
    }
    state.x().publish();
  }

  private void slope(MemorySegment out) {
    int n = resources.features();
    oracle.draw(0);
    oracle.evaluate(state);
    out.copyFrom(state.y().row(solving));
    ops.track(out, 0, 1, oracle.fresh(solving), 0, ledger.row(solving), 0, n);
    ops.track(out, 0, damping, state.x().row(solving), 0, centre, 0, n);
  }
}
