package org.blocktrack.validation.verify;

import java.util.HashMap;
import java.util.Map;
import org.blocktrack.Precision;
import org.blocktrack.validation.reference.Case;
import org.blocktrack.validation.reference.Matrices;
import org.blocktrack.validation.reference.Reference;
import org.blocktrack.validation.reference.State;

/**
 * How many iterations of a case can be held to the tolerances. Only the reference decides, so no
 * fault of the kernel can hide here.
 */
final class SafeLength {
  /** The tolerances are absolute, and float cannot meet them on entries in the hundreds. */
  private static final double LARGEST_ENTRY = 10;

  /** Push-sum divides by its weights, and a small one magnifies errors even in small entries. */
  private static final double SMALLEST_WEIGHT = 0.02;

  /** Above the rounding error of the first iterations, for entries up to 1. */
  private static final double FLOAT_ERROR = 4e-6;

  private static final double DOUBLE_ERROR = 1e-12;

  /** Quantising to few bits copies the error of a row's largest entry into the others. */
  private static final double ERROR_GROWTH = 1.15;

  private final Case run;
  private final Map<Integer, State> ends = new HashMap<>();

  SafeLength(Case run) {
    this.run = run;
  }

  /** Where the reference is after so many iterations. */
  State after(int iterations) {
    return ends.computeIfAbsent(iterations, k -> Reference.run(run.first(k)));
  }

  int ofPushSum() {
    for (int k = 1; k <= run.iterations(); k++) {
      if (Reference.smallestPushSumWeight(run.first(k)) < SMALLEST_WEIGHT
          || after(k).largestEntry() > LARGEST_ENTRY) {
        return k - 1;
      }
    }
    return run.iterations();
  }

  /**
   * Random steps may make a run diverge. Only X tells, since some methods' Y holds a disagreement
   * divided by the step, which is large in a sound run too.
   */
  int ofDivergence() {
    int kept = run.iterations();
    while (kept > 0 && Matrices.largestEntry(after(kept).x()) > LARGEST_ENTRY) {
      kept--;
    }
    return kept;
  }

  /** At a near tie, rounding alone may make the kernel keep another entry or pick another level. */
  int ofCompression(int most, Precision precision) {
    double error =
        (precision == Precision.FLOAT ? FLOAT_ERROR : DOUBLE_ERROR)
            * Math.max(1, after(most).largestEntry());
    return Reference.iterationsBeforeNearTie(
        run.first(most), k -> error * Math.pow(ERROR_GROWTH, k));
  }
}
