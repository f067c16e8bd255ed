package org.blocktrack.model.internal.fit;

import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.blocktrack.Method;
import org.blocktrack.Metrics;
import org.blocktrack.Outcome;
import org.blocktrack.RunObserver;
import org.blocktrack.Solver;
import org.blocktrack.Stop;
import org.jspecify.annotations.Nullable;

/**
 * The bound on the gap that ends a run, as a function of the objective. Null is none.
 *
 * @param polish the gap to which Newton's method goes on, since its last steps give many digits for
 *     little
 */
public record Tolerance(@Nullable DoubleUnaryOperator bound, double polish)
    implements DoubleUnaryOperator {
  static final Tolerance NONE = new Tolerance(null, Double.POSITIVE_INFINITY);

  private static final double DEFAULT = 1e-3;

  /** With small labels or rare events, a whole objective can be under the default. */
  private static final double SHARE_OF_OBJECTIVE = 1e-2;

  /** What is left to gain must be small beside what the features have gained. */
  private static final double SHARE_OF_GAIN = 0.1;

  /** A bound of this share of the constant model's loss shows that there is nothing to learn. */
  private static final double NOTHING = 1e-4;

  /** Shares of the constant model's loss. The first makes small estimates right to six digits. */
  private static final double POLISH_UNPENALISED = 1e-20;

  private static final double POLISH = 1e-10;
  private static final double ALONG_A_PATH = 1e-6;
  private static final int FEW_WEIGHTS = 1024;

  public static final long DEFAULT_BUDGET = 10_000_000;

  /**
   * Meeting either bound will do. With neither, it is the default, unless the iterations are given.
   */
  public static Tolerance of(
      Task task, @Nullable Double absolute, @Nullable Double share, boolean iterationsGiven) {
    boolean given = absolute != null || share != null;
    if (!given && iterationsGiven) {
      return NONE;
    }
    Tolerance plain =
        given
            ? of(Objects.requireNonNullElse(absolute, 0.0), Objects.requireNonNullElse(share, 0.0))
            : byDefault(task);
    return task.weights() > FEW_WEIGHTS || (given && !task.penalty().isNone())
        ? plain
        : new Tolerance(
            plain.bound,
            (task.penalty().isNone() ? POLISH_UNPENALISED : POLISH)
                * task.baseline().constantLoss());
  }

  /**
   * For the fits of a cross-validation, whose held-out losses must differ by more than their
   * errors.
   */
  public static Tolerance alongAPath(Task task) {
    double constant = task.baseline().constantLoss();
    return of(task, ALONG_A_PATH * (constant > 0 ? constant : 1), null, false);
  }

  public static Tolerance of(double absolute, double share) {
    return new Tolerance(
        objective -> Math.max(absolute, share == 0 ? 0 : share * Math.abs(objective)), NONE.polish);
  }

  public static Tolerance byDefault(Task task) {
    Baseline baseline = task.baseline();
    boolean regression = task.dataset().preprocessing().labels() == null;
    double constant = baseline.constantLoss();
    return new Tolerance(
        whole -> {
          double objective = baseline.aboveLeast(whole);
          double size =
              regression
                  ? Math.max(objective, POLISH_UNPENALISED * constant)
                  : constant > 0 ? constant : 1;
          double byGain =
              Math.max(SHARE_OF_GAIN * baseline.distanceOf(objective), NOTHING * constant);
          return Math.min(
              Math.min(DEFAULT, SHARE_OF_OBJECTIVE * size), constant > 0 ? byGain : DEFAULT);
        },
        NONE.polish);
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
    if (isNone()) {
      return solver.run(iterations, 0, observer);
    }
    Outcome outcome =
        solver.run(
            iterations,
            objective ->
                Math.min(
                    applyAsDouble(objective),
                    solver.method() == Method.NEWTON ? polish : NONE.polish),
            observer);
    boolean fellShort = outcome.stop() == Stop.STALLED || outcome.stop() == Stop.BUDGET;
    return fellShort && solver.latestMetrics().filter(this::isMetBy).isPresent()
        ? solver.run(0, this, observer)
        : outcome;
  }
}
