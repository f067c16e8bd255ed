package org.blocktrack.internal.newton;

import org.blocktrack.internal.memory.Element;

/**
 * Finds how far to go along a direction. A trial reads only the kept margins, and sums a few
 * numbers.
 */
final class LineSearch {
  /**
   * A step must gain this share of what its slope promises, and leave at most this share of the
   * slope.
   */
  private static final double LEAST_GAIN = 1e-4;

  private static final double SLOPE_LEFT = 0.15;
  private static final int MOST_TRIALS = 60;
  private static final double GROWTH = 4;
  private static final double ROUNDINGS = 8;

  /** Separable classes would draw a longer step so far out that their Hessian vanished. */
  private static final double LONGEST_UNPENALISED = 4;

  private static final double LONGEST = 1e6;

  /** The tallies of the whole step. */
  final double[] whole = new double[Tally.COUNT];

  /** What the step would gain if the smooth part were flat along it: 0 or less. */
  double promised;

  private final Passes passes;
  private final Coordinates coordinates;
  private final double[] x;
  private final double[] direction;
  private double along;
  private double squared;

  /** Of the last trial, beyond that at the start. */
  private double rise;

  private double slope;

  LineSearch(Passes passes, double[] x, double[] direction) {
    this.passes = passes;
    this.x = x;
    this.direction = direction;
    coordinates = passes.coordinates;
  }

  /** Tries the whole step. The first argument is the smooth part's slope along it. Collective. */
  void aim(double smoothSlope, boolean judges) {
    passes.aim(direction, judges);
    System.arraycopy(passes.tallies, 0, whole, 0, Tally.COUNT);
    rise = 0;
    addL1(1);
    promised = smoothSlope + rise;
  }

  private void measure(double length, double[] tallies, double lossAtStart) {
    rise =
        tallies[Tally.LOSS]
            - lossAtStart
            + coordinates.mu * length * (along + length * squared / 2);
    slope = tallies[Tally.SLOPE] + coordinates.mu * (along + length * squared);
    addL1(length);
  }

  /** Its slope is taken just short of the point. */
  private void addL1(double length) {
    for (int index = 0; coordinates.term.l1() > 0 && index < x.length; index++) {
      if (direction[index] != 0) {
        double reached = x[index] + length * direction[index];
        double side = Math.signum(reached != 0 ? reached : x[index]);
        boolean crosses = side * x[index] < 0;
        rise +=
            coordinates.l1(index)
                * (crosses
                    ? Math.abs(reached) - Math.abs(x[index])
                    : side * length * direction[index]);
        slope += coordinates.l1(index) * side * direction[index];
      }
    }
  }

  private void measureWhole(double lossAtStart) {
    along = coordinates.mu == 0 ? 0 : coordinates.penalisedDot(x, direction);
    squared = coordinates.mu == 0 ? 0 : coordinates.penalisedDot(direction, direction);
    measure(1, whole, lossAtStart);
  }

  /** Whether the objective at the end of the whole step is as the quadratic model says. */
  boolean modelHolds(double lossAtStart, double negligible) {
    measureWhole(lossAtStart);
    double allowed =
        SLOPE_LEFT * Math.abs(promised)
            + ROUNDINGS * Element.DOUBLE.epsilon() * whole[Tally.SLOPE_SIZE];
    return whole[Tally.FAR_MOVES] == 0
        && (Math.abs(promised) <= negligible
            || (coordinates.kinked ? slope : Math.abs(slope)) <= allowed);
  }

  /** Rules out the model for this direction, as a far move does. */
  void distrustModel() {
    whole[Tally.FAR_MOVES]++;
  }

  /** How much of the loss is lost to rounding. */
  static double noise(double[] tallies) {
    return ROUNDINGS * Element.DOUBLE.epsilon() * tallies[Tally.LOSS_SIZE];
  }

  /** Returns 0 if no step gains anything. Collective. */
  double length(double[] atStart) {
    double noise = noise(atStart);
    double longest = coordinates.kinked ? 1 : passes.mayRecede() ? LONGEST_UNPENALISED : LONGEST;
    double low = 0;
    double lowSlope = promised;
    double high = Double.POSITIVE_INFINITY;
    double highSlope = Double.NaN;
    double length = 1;
    double shrinking = 0.1;
    measureWhole(atStart[Tally.LOSS]);
    for (int trial = 0; trial < MOST_TRIALS && promised < 0; trial++) {
      boolean gains = rise <= LEAST_GAIN * length * promised + noise && !Double.isNaN(slope);
      boolean wholeWillDo = length == 1 && (coordinates.kinked || -promised <= noise);
      if (gains
          && (wholeWillDo
              || Math.abs(slope) <= -SLOPE_LEFT * promised
              || (slope < 0 && length >= longest))) {
        return length;
      }
      if (gains && slope < 0) {
        low = length;
        lowSlope = slope;
      } else {
        high = length;
        highSlope = slope;
      }
      if (Double.isInfinite(high)) {
        length =
            Math.min(
                longest,
                length
                    * (slope > promised
                        ? Math.clamp(promised / (promised - slope), 1.2, GROWTH)
                        : GROWTH));
      } else if (low == 0
          && !(highSlope > 0
              && highSlope < -10 * promised
              && rise < -10 * length * promised
              && trial < 3)) {
        length = high * shrinking;
        shrinking = Math.max(shrinking * shrinking, 1e-16);
      } else if (low > 0 && high > GROWTH * GROWTH * low) {
        length = Math.sqrt(low) * Math.sqrt(high);
      } else {
        double share = lowSlope / (lowSlope - highSlope);
        length = low + (high - low) * (share >= 0 ? Math.clamp(share, 0.15, 0.85) : 0.5);
      }
      if (length == low || length == high) {
        break;
      }
      passes.tryStep(length);
      measure(length, passes.tallies, atStart[Tally.LOSS]);
    }
    return low;
  }
}
