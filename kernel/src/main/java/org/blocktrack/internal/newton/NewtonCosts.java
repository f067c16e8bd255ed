package org.blocktrack.internal.newton;

import org.blocktrack.internal.matrix.Gram;
import org.blocktrack.internal.memory.Element;

/**
 * The rough time of Newton's steps, in nanoseconds. Only their ratios matter.
 *
 * @param entries of a row
 */
public record NewtonCosts(
    double rows, double entries, int features, int classes, int agents, boolean sparse) {
  /** The most weights whose Hessian is summed. */
  static final int MOST_TERMS = 3000;

  private static final double MOST_BYTES = 1 << 30;

  /** The products of a step, until a run has seen how many it takes. */
  static final int USUAL_PRODUCTS = 12;

  private static final int USUAL_STEPS = 8;
  private static final double LOSS_NANOS = 40;

  /**
   * Of a step on the Hessian of so many features, of which a row has so many. Infinite if it is too
   * large.
   */
  double summedNanos(int taken, double entriesTaken) {
    double terms = (double) taken * classes;
    double pairs = SummedMatrix.pairsOf(classes);
    double packed = pairs * taken * taken / 2;
    if (terms > MOST_TERMS || Math.max(agents, 8) * packed * Double.BYTES > MOST_BYTES) {
      return Double.POSITIVE_INFINITY;
    }
    double row = Gram.rowNanos(entriesTaken, taken, Element.DOUBLE) + (sparse ? entries : 0);
    return pairs * rows * row
        + 2 * agents * packed
        + 4 * terms * terms
        + 0.05 * terms * terms * terms;
  }

  double productNanos() {
    double perEntry = sparse ? 2 + 0.6 * classes : 0.3 + 0.1 * classes;
    double occurring = Math.min(features, rows * entries);
    return rows * (8 + entries * perEntry)
        + classes * (6 * occurring + 2 * Math.min(rows * entries, agents * occurring));
  }

  /**
   * Of a whole fit. A quadratic takes few steps, but as many products.
   *
   * @param rootMeanSquare of the rows' entries, by which their pairs go
   */
  public double fitNanos(boolean quadratic, double rootMeanSquare) {
    double rest = productNanos() + LOSS_NANOS * rows * classes;
    double summed = (quadratic ? 1 : USUAL_STEPS) * summedNanos(features, rootMeanSquare);
    return USUAL_STEPS * rest + Math.min(summed, USUAL_STEPS * USUAL_PRODUCTS * productNanos());
  }

  /** What it keeps on the Java heap for each row. */
  public static long heapBytesARow(int classes) {
    return Double.BYTES * (3 + 4L * classes);
  }
}
