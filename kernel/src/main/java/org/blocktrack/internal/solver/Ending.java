package org.blocktrack.internal.solver;

import java.util.Optional;
import java.util.function.LongFunction;
import org.blocktrack.internal.loss.Loss;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.rule.StepSchedule;

/**
 * Why a run ended, and the sentence that says so at an iteration. The usual endings are constants,
 * so that a run need not allocate.
 */
public record Ending(Reason reason, LongFunction<String> wording) {
  static final Ending DONE = new Ending(Reason.BUDGET, k -> "Stopped at iteration " + k + ".");
  static final Ending SHORT =
      new Ending(
          Reason.BUDGET, k -> "Stopped at iteration " + k + ", before reaching the tolerance.");
  static final Ending CANCELLED =
      new Ending(Reason.CANCELLED, k -> "Cancelled at iteration " + k + ".");
  static final Ending LATE =
      new Ending(Reason.TIME_LIMIT, k -> "Reached the time limit at iteration " + k + ".");
  private static final Optional<Ending> PROVED =
      Optional.of(
          new Ending(Reason.CONVERGED, k -> "Reached the tolerance at iteration " + k + "."));
  private static final Optional<Ending> ESTIMATED =
      Optional.of(
          new Ending(
              Reason.CONVERGED,
              k -> "Reached the tolerance at iteration " + k + ", by an estimate of the gap."));

  /** Named like the constants of the exported {@code Stop}. */
  public enum Reason {
    BUDGET,
    CONVERGED,
    DIVERGED,
    CANCELLED,
    STALLED,
    NO_OPTIMUM,
    TIME_LIMIT
  }

  Ending(Reason reason, String message) {
    this(reason, _ -> message);
  }

  /** Whether the measurement meets the tolerance that is wanted at its objective. */
  static Optional<Ending> ifConverged(Measurement measured, double wanted) {
    if (Double.isNaN(wanted)) {
      throw new IllegalArgumentException(
          "The tolerance is NaN at the objective "
              + measured.objective()
              + ". Mend its function, or the exact objective.");
    }
    return measured.gapBound() <= wanted
        ? measured.gapIsEstimated() ? ESTIMATED : PROVED
        : Optional.empty();
  }

  static Ending stalled(long now, Element precision, double bound) {
    boolean single = precision == Element.FLOAT;
    return new Ending(
        Reason.STALLED,
        "Stopped at iteration "
            + now
            + ": "
            + (single ? "float" : "double")
            + " cannot reach the tolerance, since rounding "
            + (Double.isInfinite(bound)
                ? "hides the gap. Set a larger μ"
                : "holds the bound near "
                    + StepSchedule.brief(bound)
                    + (single ? ". Use double, or a wider tolerance" : ". Use a wider tolerance"))
            + (single ? "." : ", or look for wild values, such as a code for a missing number."));
  }

  static Ending noOptimum(long now, Loss loss) {
    return new Ending(
        Reason.NO_OPTIMUM,
        "Stopped at iteration "
            + now
            + ": there is no optimum, since "
            + (loss.givesProbabilities()
                ? "the classes are separable"
                : "the rows of some group all have the label 0")
            + " and weights can grow without end. Set μ above 0, or leave out the features to"
            + " blame.");
  }
}
