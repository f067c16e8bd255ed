package org.blocktrack.cli.data;

import java.util.Arrays;
import org.blocktrack.cli.BadInputException;
import org.blocktrack.cli.data.format.Row;

/** Each index's count, mean and sum of squared deviations, by Welford's and Chan's updates. */
final class FeatureMoments {
  private static final int COUNT = 0;
  private static final int MEAN = 1;
  private static final int SQUARES = 2;

  private final double[][] sums;

  FeatureMoments() {
    this(new double[3][0]);
  }

  FeatureMoments(double[][] sums) {
    this.sums = sums;
  }

  double[][] sums() {
    return sums;
  }

  void add(Row row, boolean sparse, double scale) {
    for (int k = 0; k < row.size; k++) {
      merge(sparse ? row.indices[k] : k, 1, scale * row.values[k], 0);
    }
  }

  void add(FeatureMoments other) {
    for (int index = 0; index < other.sums[COUNT].length; index++) {
      merge(index, other.sums[COUNT][index], other.sums[MEAN][index], other.sums[SQUARES][index]);
    }
  }

  private void merge(int index, double count, double mean, double squares) {
    if (index >= sums[COUNT].length) {
      int length = (int) Math.min(index * 3L / 2 + 16, Integer.MAX_VALUE - 8);
      Arrays.setAll(sums, part -> Arrays.copyOf(sums[part], length));
    }
    if (count > 0) {
      double before = sums[COUNT][index];
      double share = count / (before + count);
      double shift = mean - sums[MEAN][index];
      sums[COUNT][index] += count;
      sums[MEAN][index] += shift * share;
      sums[SQUARES][index] += squares + before * share * shift * shift;
    }
  }

  /** Counts the zeros that sparse rows leave out, and gives a constant feature the deviation 1. */
  Standardization finish(long rows, int base, int features, boolean center) {
    double[] means = new double[center ? features : 0];
    double[] deviations = new double[features];
    for (int feature = 0; feature < features; feature++) {
      int index = feature + base;
      merge(index, rows - (index < sums[COUNT].length ? sums[COUNT][index] : 0), 0, 0);
      double deviation = Math.sqrt(sums[SQUARES][index] / rows);
      if (!Double.isFinite(deviation)) {
        throw new BadInputException(
            "feature %s is too large for --standardize; shrink it with --scale"
                .formatted(feature + 1));
      }
      deviations[feature] = deviation > 0 ? deviation : 1;
      if (center) {
        means[feature] = sums[MEAN][index];
      }
    }
    return new Standardization(means, deviations);
  }
}
