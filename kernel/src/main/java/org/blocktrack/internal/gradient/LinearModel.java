package org.blocktrack.internal.gradient;

import java.util.stream.IntStream;
import org.blocktrack.internal.engine.Costs;
import org.blocktrack.internal.loss.Loss;
import org.blocktrack.internal.memory.Layout;
import org.blocktrack.internal.memory.Rows;

/**
 * f_i(x) = (1/N) Σ w loss(u·x, v) + (μ/2m)|x|², over agent i's rows. With several margins a row, x
 * holds a vector for each.
 *
 * @param totalRows N, over all ranks
 * @param counts the weights before any classes are balanced, by which a score counts the rows
 */
public record LinearModel(
    Rows data,
    Loss loss,
    double mu,
    Shards shards,
    double totalRows,
    RowWeights weights,
    RowWeights counts,
    Intercepts intercepts,
    Layout layout) {
  /**
   * What {@link FeatureScaling} keeps of μ along the direction in which features offset an
   * intercept.
   */
  private static final double CONVEXITY_LEFT = 0.25;

  /** The strong convexity for steps to count on. */
  public double convexity() {
    return intercepts.exist() ? CONVEXITY_LEFT * mu : mu;
  }

  /** The rough time of the margins and gradient of so many rows. */
  public double nanos(double rows) {
    return Costs.rows(data, loss.margins(), rows);
  }

  /** This process's share of the mean of the rows' lowest losses, or NaN if those are not known. */
  public double leastLoss() {
    return !loss.mayBeNegative()
        ? 0
        : IntStream.range(0, data.count())
                .mapToDouble(row -> weights.times(row, loss.least(data.label(row))))
                .sum()
            / totalRows;
  }

  /** Whether the labels are classes, so that there is an accuracy. */
  public boolean classifies() {
    return loss.margins() > 1 || (loss.classifies() && data.labels().areSigns());
  }
}
