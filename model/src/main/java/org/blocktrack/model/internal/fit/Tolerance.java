package org.blocktrack.model.internal.fit;

import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.blocktrack.Metrics;
import org.blocktrack.Outcome;
import org.blocktrack.RunObserver;
import org.blocktrack.Solver;
import org.jspecify.annotations.Nullable;

/** The bound on the gap that ends a run, as a function of the objective. Null is none. */
public record Tolerance(@Nullable DoubleUnaryOperator bound) implements DoubleUnaryOperator {
  static final Tolerance NONE = new Tolerance(null);

  private static final double DEFAULT = 1e-3;

  /** With small labels or rare events, a whole objective can be under the default. */
  private static final double SHARE_OF_OBJECTIVE = 1e-2;

  /** What is left to gain must be small beside what the features have gained. */
  private static final double SHARE_OF_GAIN = 0.1;

  /** A bound of this share of the constant model's loss shows that there is nothing to learn. */
  private static final double NOTHING = 1e-4;

  public static final long DEFAULT_BUDGET = 10_000_000;

  /**
   * Meeting either bound will do. With neither, it is the default, unless the iterations are given.
   */
  public static Tolerance of(
      Task task, @Nullable Double absolute, @Nullable Double share, boolean iterationsGiven) {
    if (absolute == null && share == null) {
      return iterationsGiven ? NONE : byDefault(task);
    }
    return of(Objects.requireNonNullElse(absolute, 0.0), Objects.requireNonNullElse(share, 0.0));
  }

  public static Tolerance of(double absolute, double share) {
    return new Tolerance(objective -> Math.max(absolute, share == 0 ? 0 : share * objective));
  }

  public static Tolerance byDefault(Task task) {
    Baseline baseline = task.baseline();
    boolean regression = task.dataset().preprocessing().labels() == null;
    double constant = baseline.constantLoss();
    return new Tolerance(
        objective -> {
          double size = regression ? objective : constant > 0 ? constant : 1;
          double byGain =
              Math.max(SHARE_OF_GAIN * baseline.distanceOf(objective), NOTHING * constant);
          return Math.min(
              Math.min(DEFAULT, SHARE_OF_OBJECTIVE * size), constant > 0 ? byGain : DEFAULT);
        });
  }

  @Override
  public double applyAsDouble(double objective) {
    return bound == null ? 0 : bound.applyAsDouble(objective);
  }

  public boolean isNone() {
    return bound == null;
  }

  public boolean isMetBy(Metrics metrics) {
    return !isNone() && metrics.gapBound() <= applyAsDouble(metrics.objective());
  }

  public Outcome run(Solver solver, long iterations, RunObserver observer) {
    return isNone() ? solver.run(iterations, 0, observer) : solver.run(iterations, this, observer);
  }
}
