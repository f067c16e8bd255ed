package org.blocktrack.internal.loss;

import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** The host's loss of a margin and a label. */
public final class HostLoss extends ScalarLoss {
  private static final double FAR = 30;

  /** Where the loss is tried out, around 0 and around the label. */
  private static final double[] TRIALS = {
    -1e4, -300, -FAR, -4, -1.5, -0.6, -0.1, -1e-3, 0, 1e-3, 0.1, 0.6, 1.5, 4, FAR, 300, 1e4
  };

  /** Room for a loss that is computed in float. */
  private static final double ROUNDING = 1e-6;

  /** A difference of slopes is taken over a move that changes the slope by about this share. */
  private static final double NUDGE = 1e-3;

  /** A loss that overflows at a larger margin than this is not to blame for the run. */
  private static final double SOUND_MARGIN = 1e6;

  private final DoubleBinaryOperator value;
  private final DoubleBinaryOperator slope;
  private final @Nullable DoubleBinaryOperator second;
  private final double leastShare;
  private volatile @Nullable String fault;

  private HostLoss(
      DoubleBinaryOperator value,
      DoubleBinaryOperator slope,
      @Nullable DoubleBinaryOperator second,
      double curvature,
      double leastShare) {
    super("the host's loss with curvature " + curvature, Labels.NUMBERS, curvature);
    this.second = second;
    this.value = Objects.requireNonNull(value, "value");
    this.slope = Objects.requireNonNull(slope, "slope");
    this.leastShare = leastShare;
  }

  /** Refuses a loss that is plainly not what it is said to be, which would void the gap's bound. */
  public static HostLoss tried(
      DoubleBinaryOperator value, DoubleBinaryOperator slope, double curvature, double[] labels) {
    HostLoss trial = new HostLoss(value, slope, null, curvature, 0);
    double farShare = 0;
    for (double label : labels) {
      trial.tryOut(label);
      double share = trial.curvatureShare(label, label, FAR);
      // A slope that overflows out there has told nothing.
      farShare = Math.max(farShare, Double.isNaN(share) ? 1 : share);
    }
    return new HostLoss(value, slope, null, curvature, LEAST_SHARE * farShare * farShare);
  }

  /** The same for a loss that gives its second derivative in place of a bound. */
  public static HostLoss tried(
      DoubleBinaryOperator value,
      DoubleBinaryOperator slope,
      DoubleBinaryOperator second,
      double[] labels) {
    HostLoss loss = new HostLoss(value, slope, second, Double.POSITIVE_INFINITY, 1);
    for (double label : labels) {
      loss.tryOut(label);
      loss.trySecond(second, label);
    }
    return loss;
  }

  /** Two misses are let pass, since the margin may lie at a kink. */
  private void trySecond(DoubleBinaryOperator given, double label) {
    double[] missed =
        DoubleStream.of(TRIALS)
            .filter(z -> Math.abs(z) < FAR)
            .filter(
                z -> {
                  double found = secant(z, label, slope.applyAsDouble(z, label));
                  double slack = Math.abs(slope.applyAsDouble(z, label)) * ROUNDING / NUDGE;
                  return !(Math.abs(given.applyAsDouble(z, label) - found)
                      <= 0.1 * Math.abs(found) + slack);
                })
            .toArray();
    if (missed.length > 2) {
      throw new IllegalArgumentException(
          "At the margin %s and the label %s, the second derivative is %s, and the slope does not change so. Mend one of them."
              .formatted(missed[0], label, given.applyAsDouble(missed[0], label)));
    }
  }

  private double secant(double margin, double label, double slopeHere) {
    double nudge = second == null ? NUDGE * Math.abs(slopeHere) / curvature() : NUDGE;
    double further = margin + Math.max(nudge, 1e-9 * (1 + Math.abs(margin)));
    return (slope(further, label) - slopeHere) / (further - margin);
  }

  private void tryOut(double label) {
    for (double centre : new double[] {0, label}) {
      for (int trial = 1; trial < TRIALS.length; trial++) {
        requireBetweenTangentAndParabola(centre + TRIALS[trial - 1], centre + TRIALS[trial], label);
        requireBetweenTangentAndParabola(centre + TRIALS[trial], centre + TRIALS[trial - 1], label);
      }
    }
  }

  private void requireBetweenTangentAndParabola(double from, double to, double label) {
    if (from == to) {
      // A large label has swallowed the step.
      return;
    }
    double start = value.applyAsDouble(from, label);
    double rise = slope.applyAsDouble(from, label) * (to - from);
    double excess = value.applyAsDouble(to, label) - start - rise;
    double slack =
        ROUNDING * (Math.abs(start) + Math.abs(rise) + (second == null ? curvature() : 1));
    // A plainly written exponential overflows far out, where few runs go.
    boolean excused = !Double.isFinite(excess) && Math.max(Math.abs(from), Math.abs(to)) > 2 * FAR;
    if (!excused
        && !(excess >= -slack && excess <= curvature() * (to - from) * (to - from) / 2 + slack)) {
      throw new IllegalArgumentException(
          "From the margin "
              + from
              + " to "
              + to
              + ", with the label "
              + label
              + ", the loss "
              + (!Double.isFinite(excess)
                  ? "or its slope is not finite. Mend it."
                  : excess < 0
                      ? "falls below its tangent. Give a convex loss, and its true slope."
                      : "rises faster than the curvature allows. Check the slope, or give a larger"
                          + " bound."));
    }
  }

  @Override
  public String name() {
    return id();
  }

  @Override
  public boolean classifies() {
    return true;
  }

  @Override
  public boolean mayChange() {
    return true;
  }

  @Override
  public boolean mayBeNegative() {
    return true;
  }

  @Override
  public double least(double label) {
    return Double.NaN;
  }

  @Override
  double second(double margin, double label, double slopeHere, double expected) {
    return second == null
        ? Math.min(curvature(), secant(margin, label, slopeHere))
        : noted("second derivative", second.applyAsDouble(margin, label), margin, label);
  }

  @Override
  double at(double margin, double label) {
    return noted("value", value.applyAsDouble(margin, label), margin, label);
  }

  @Override
  double slope(double margin, double label) {
    return noted("slope", slope.applyAsDouble(margin, label), margin, label);
  }

  @Override
  public boolean slopes(double[] margins, double[] labels, int count, double scale, double weight) {
    return super.slopes(margins, labels, count, scale, weight) && fault == null;
  }

  private double noted(String what, double result, double margin, double label) {
    if (!Double.isFinite(result) && Math.abs(margin) <= SOUND_MARGIN && fault == null) {
      fault =
          "The host's loss had the "
              + what
              + " "
              + result
              + " at the margin "
              + margin
              + " and the label "
              + label
              + ". Check the code that computes it.";
    }
    return result;
  }

  /** By the change of the slope, which gives a mean over the reach, so it is doubled. */
  @Override
  double curvatureShare(double margin, double label, double reach) {
    double here = slope(margin, label);
    double change =
        Math.max(slope(margin + reach, label) - here, here - slope(margin - reach, label));
    return reach > 0 ? Math.clamp(2 * change / (reach * curvature()), leastShare, 1) : 1;
  }

  @Override
  public Optional<String> fault() {
    return Optional.ofNullable(fault);
  }

  @Override
  public Loss forSolver() {
    return new HostLoss(value, slope, second, curvature(), leastShare);
  }
}
