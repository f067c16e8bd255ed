package org.blocktrack.spark;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntFunction;
import org.blocktrack.Ranks;
import org.blocktrack.model.internal.text.BadInputException;

/**
 * The counts of all tasks' rows.
 *
 * @param weighted whether any row has a weight, or any task needs a weightless one for want of
 *     others
 * @param widest the bytes that the stored values need
 */
record Totals(
    long rows,
    long entries,
    double weight,
    double squaredWeights,
    boolean weighted,
    int widest,
    int features,
    double[] weightOfClass) {
  /** Relative to the mean, a deviation below this is rounding. */
  private static final double CONSTANT = 1e-14;

  /** Of a label or of each feature. The deviation of a constant is exactly 0. */
  record Moments(double[] means, double[] deviations) {}

  /** Collective. */
  static Totals of(StagedRows own, Ranks ranks) {
    double[] counts = {
      (double) own.rows,
      (double) own.entries,
      own.weight,
      own.squaredWeights,
      own.weighted || own.rows == 0 ? 1 : 0,
      own.widest,
      own.fewestFeatures,
      own.mostFeatures,
      own.weightOfClass.length
    };
    ByteBuffer message = ByteBuffer.allocate(counts.length * Double.BYTES);
    message.asDoubleBuffer().put(counts);
    List<byte[]> all = ranks.allGather(message.array());
    IntFunction<DoubleSummaryStatistics> of =
        k ->
            all.stream()
                .mapToDouble(part -> ByteBuffer.wrap(part).getDouble(k * Double.BYTES))
                .summaryStatistics();
    BadInputException.unless(
        of.apply(0).getSum() > 0, "There is no row with a weight above 0. Give some.");
    int fewest = (int) of.apply(6).getMin();
    int features = (int) of.apply(7).getMax();
    BadInputException.unless(
        fewest == features && features > 0,
        "The vectors have from %s to %s features. Give all the same number, from 1."
            .formatted(fewest, features));
    return new Totals(
        (long) of.apply(0).getSum(),
        (long) of.apply(1).getSum(),
        of.apply(2).getSum(),
        of.apply(3).getSum(),
        of.apply(4).getMax() > 0,
        (int) of.apply(5).getMax(),
        features,
        ranks.sum(Arrays.copyOf(own.weightOfClass, (int) of.apply(8).getMax())));
  }

  /** Of the features, or else of the label. Collective. */
  Moments moments(StagedRows own, boolean ofFeatures, boolean unbiased, Ranks ranks) {
    int width = ofFeatures ? features : 1;
    double[] sums = new double[width];
    double[] listed = new double[width];
    visit(
        own,
        ofFeatures,
        (j, value, w) -> {
          sums[j] += w * value;
          listed[j] += w;
        });
    double[] means = ranks.sum(sums);
    double[] squares = new double[width];
    for (int j = 0; j < width; j++) {
      means[j] /= weight;
      // The zeros, which are not listed.
      sums[j] = -(own.weight - listed[j]) * means[j];
      squares[j] = -sums[j] * means[j];
    }
    visit(
        own,
        ofFeatures,
        (j, value, w) -> {
          sums[j] += w * (value - means[j]);
          squares[j] += w * (value - means[j]) * (value - means[j]);
        });
    double[] errors = ranks.sum(sums);
    double[] deviations = ranks.sum(squares);
    double divisor = unbiased ? weight - squaredWeights / weight : weight;
    for (int j = 0; j < width; j++) {
      double deviation = Math.sqrt((deviations[j] - errors[j] * errors[j] / weight) / divisor);
      deviations[j] = divisor > 0 && deviation > CONSTANT * Math.abs(means[j]) ? deviation : 0;
    }
    return new Moments(means, deviations);
  }

  private interface Cell {
    void visit(int column, double value, double weight);
  }

  private static void visit(StagedRows own, boolean ofFeatures, Cell cell) {
    own.forEach(
        (row, label, _) -> {
          if (!ofFeatures) {
            cell.visit(0, label, row.weight);
          }
          for (int k = 0; ofFeatures && k < row.size; k++) {
            cell.visit(row.indices[k], row.values[k], row.weight);
          }
        });
  }
}
