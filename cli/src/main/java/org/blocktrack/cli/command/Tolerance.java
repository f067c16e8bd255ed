package org.blocktrack.cli.command;

import java.util.function.DoubleUnaryOperator;
import org.blocktrack.Metrics;
import org.blocktrack.Outcome;
import org.blocktrack.RunObserver;
import org.blocktrack.Solver;

/**
 * The bound on the gap that ends a run, as a function of the objective.
 *
 * @param absolute 0 for none
 * @param relative a share of the objective, or 0 for none
 * @param both whether the bound must meet both, and not just either
 */
record Tolerance(double absolute, double relative, boolean both) implements DoubleUnaryOperator {
  static final Tolerance NONE = new Tolerance(0, 0, false);

  private static final double DEFAULT = 1e-3;

  /** With small labels a whole regression's objective can be under the default. */
  private static final double DEFAULT_SHARE = 1e-2;

  static Tolerance byDefault(boolean regression) {
    return new Tolerance(DEFAULT, regression ? DEFAULT_SHARE : 0, regression);
  }

  @Override
  public double applyAsDouble(double objective) {
    double share = relative == 0 ? 0 : relative * objective;
    return both ? Math.min(absolute, share) : Math.max(absolute, share);
  }

  boolean isNone() {
    return absolute == 0 && relative == 0;
  }

  boolean isMetBy(Metrics metrics) {
    return !isNone() && metrics.gapBound() <= applyAsDouble(metrics.objective());
  }

  Outcome run(Solver solver, long iterations, RunObserver observer) {
    return isNone() ? solver.run(iterations, 0, observer) : solver.run(iterations, this, observer);
  }
}
