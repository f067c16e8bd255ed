package org.blocktrack.validation.verify;

import org.blocktrack.Precision;
import org.blocktrack.validation.reference.Case;
import org.blocktrack.validation.reference.Reference;

/**
 * How many iterations of a case can be held to the tolerances. Only the reference decides, so no
 * fault of the kernel can hide here.
 */
final class SafeLength {
  /**
   * Push-sum divides by weights that an unlucky script makes tiny. The tolerances are absolute, and
   * no float can meet them on the entries in the thousands that result.
   */
  private static final double LARGEST_ENTRY = 10;

  private static final double SMALLEST_WEIGHT = 0.005;

  /** Above the rounding error that a short case gathers, for entries up to 1. */
  private static final double FLOAT_ERROR = 4e-6;

  private static final double DOUBLE_ERROR = 1e-12;

  private SafeLength() {}

  static int ofPushSum(Case run) {
    for (int k = 1; k <= run.iterations(); k++) {
      Case start = run.first(k);
      if (Reference.smallestPushSumWeight(start) < SMALLEST_WEIGHT
          || Reference.run(start).largestEntry() > LARGEST_ENTRY) {
        return k - 1;
      }
    }
    return run.iterations();
  }

  /** At a near tie, rounding alone may make the kernel keep another entry or pick another level. */
  static int ofCompression(Case run, Precision precision) {
    double error = precision == Precision.FLOAT ? FLOAT_ERROR : DOUBLE_ERROR;
    return Reference.iterationsBeforeNearTie(
        run, error * Math.max(1, Reference.run(run).largestEntry()));
  }
}
