package org.blocktrack.internal.gradient;

import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;

/** Finds where a function that never falls passes through 0. */
final class RootSearch {
  private static final double GROWTH = 8;

  private RootSearch() {}

  /**
   * Ends on a 0, or beside a change of sign. Empty if there is neither, or if a trial overflows.
   *
   * @param steepest a bound on the function's slope
   */
  static OptionalDouble of(DoubleUnaryOperator function, double steepest) {
    double near = 0;
    double atNear = function.applyAsDouble(0);
    double far = -Math.copySign(Math.max(Math.abs(atNear) / steepest, Double.MIN_NORMAL), atNear);
    while (atNear != 0) {
      double atFar = function.applyAsDouble(far);
      if (!Double.isFinite(far + atFar)) {
        return OptionalDouble.empty();
      }
      if (Math.signum(atFar) == -Math.signum(atNear)) {
        return between(function, near, atNear, far, atFar);
      }
      near = far;
      atNear = atFar;
      far *= GROWTH;
    }
    return OptionalDouble.of(near);
  }

  /** By secants, and by halving whenever the last of those has not halved the interval. */
  private static OptionalDouble between(
      DoubleUnaryOperator function, double from, double atFrom, double to, double atTo) {
    double one = from;
    double atOne = atFrom;
    double other = to;
    double atOther = atTo;
    for (double before = Double.POSITIVE_INFINITY; ; ) {
      double width = Math.abs(other - one);
      double middle = one + (other - one) / 2;
      if (middle == one || middle == other) {
        return OptionalDouble.of(Math.abs(atOne) <= Math.abs(atOther) ? one : other);
      }
      double trial =
          width > 0.6 * before ? middle : one + (other - one) * (atOne / (atOne - atOther));
      double atTrial = function.applyAsDouble(trial);
      if (atTrial == 0 || Double.isNaN(atTrial)) {
        return atTrial == 0 ? OptionalDouble.of(trial) : OptionalDouble.empty();
      }
      before = width;
      if (Math.signum(atTrial) == Math.signum(atOne)) {
        one = trial;
        atOne = atTrial;
      } else {
        other = trial;
        atOther = atTrial;
      }
    }
  }
}
