package org.blocktrack.internal.rule;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.gradient.QuasiNewton;

/** A rule in which each agent minimises its own objective, tilted and damped, to rounding. */
public abstract class LocalSolveRule extends Rule {

  /** About the gradients that one local problem takes. */
  public static final double GRADIENTS_A_SOLVE = 10;

  private static final int MOST_STEPS = 2000;

  private final QuasiNewton minimiser =
      new QuasiNewton(resources.space(), resources.element(), n, MOST_STEPS);
  private final QuasiNewton.Slope slope = this::slope;
  private final MemorySegment centre = resources.space().row(n);
  private int solving;
  private double damping;

  protected LocalSolveRule(Parts parts) {
    super(parts);
  }

  /** Moves x_i from z to the minimiser of f_i(u) − (g_i − y_i)·u + (ρ/2)|u − z|², for g_i at z. */
  protected final void solve(int agent, double rho) {
    solving = agent;
    damping = rho;
    centre.copyFrom(x(agent));
    oracle.wakeOnly(agent);
    double noise = resources.element().epsilon() * ops.norm(g.row(agent), n);
    minimiser.minimise(slope, x(agent), y(agent), noise);
  }

  private void slope(MemorySegment out) {
    oracle.draw(0);
    oracle.evaluate(eager());
    out.copyFrom(y(solving));
    ops.track(out, 0, 1, oracle.fresh(solving), 0, g.row(solving), 0, n);
    ops.track(out, 0, damping, x(solving), 0, centre, 0, n);
  }
}
