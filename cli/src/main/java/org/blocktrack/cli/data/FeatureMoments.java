package org.blocktrack.cli.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.blocktrack.cli.BadInputException;
import org.blocktrack.cli.data.format.Row;
import org.blocktrack.cli.data.input.MessageText;
import org.blocktrack.cli.data.input.ReadLog;

/** Each index's range, mean and sum of squared deviations, by Welford's and Chan's updates. */
final class FeatureMoments {
  private static final int COUNT = 0;
  private static final int MEAN = 1;
  private static final int SQUARES = 2;
  private static final int LOWEST = 3;
  private static final int HIGHEST = 4;

  /** 1 once a value is more than what rounding leaves of a 0. */
  private static final int SUBSTANCE = 5;

  private final double[][] sums;

  FeatureMoments() {
    this(new double[SUBSTANCE + 1][0]);
  }

  FeatureMoments(double[][] sums) {
    this.sums = sums;
  }

  double[][] sums() {
    return sums;
  }

  /** The range is of the values as the file has them, and the moments are after scaling. */
  void add(Row row, boolean sparse, double scale) {
    for (int k = 0; k < row.size; k++) {
      int index = sparse ? row.indices[k] : k;
      double value = row.values[k];
      widen(index, value, value, Rounding.mayBeZero(value) ? 0 : 1);
      merge(index, 1, scale * value, 0);
    }
  }

  void add(FeatureMoments other) {
    double[][] more = other.sums;
    for (int index = 0; index < more[COUNT].length; index++) {
      if (more[COUNT][index] > 0) {
        widen(index, more[LOWEST][index], more[HIGHEST][index], more[SUBSTANCE][index]);
        merge(index, more[COUNT][index], more[MEAN][index], more[SQUARES][index]);
      }
    }
  }

  private void widen(int index, double lowest, double highest, double substance) {
    if (index >= sums[COUNT].length) {
      int length = (int) Math.min(index * 3L / 2 + 16, Integer.MAX_VALUE - 8);
      Arrays.setAll(sums, part -> Arrays.copyOf(sums[part], length));
    }
    boolean first = sums[COUNT][index] == 0;
    sums[LOWEST][index] = first ? lowest : Math.min(sums[LOWEST][index], lowest);
    sums[HIGHEST][index] = first ? highest : Math.max(sums[HIGHEST][index], highest);
    sums[SUBSTANCE][index] = Math.max(sums[SUBSTANCE][index], substance);
  }

  private void merge(int index, double count, double mean, double squares) {
    double before = sums[COUNT][index];
    double share = count / (before + count);
    double shift = mean - sums[MEAN][index];
    sums[COUNT][index] += count;
    sums[MEAN][index] += shift * share;
    sums[SQUARES][index] += squares + before * share * shift * shift;
  }

  /** Counts the zeros that sparse rows leave out, and gives a constant feature the deviation 1. */
  Standardization finish(RowStatistics all, int base, int features, boolean center, ReadLog log) {
    double[] means = new double[center ? features : 0];
    double[] deviations = new double[features];
    List<Integer> rounded = new ArrayList<>();
    List<Integer> doubtful = new ArrayList<>();
    for (int feature = 0; feature < features; feature++) {
      int index = feature + base;
      double zeros = all.rows() - (index < sums[COUNT].length ? sums[COUNT][index] : 0);
      if (zeros > 0) {
        widen(index, 0, 0, 0);
        merge(index, zeros, 0, 0);
      }
      double deviation = Math.sqrt(sums[SQUARES][index] / all.rows());
      if (!Double.isFinite(deviation)) {
        throw new BadInputException(
            "feature %s is too large for --standardize; shrink it with --scale"
                .formatted(feature + 1));
      }
      double lowest = sums[LOWEST][index];
      double highest = sums[HIGHEST][index];
      boolean constant =
          sums[SUBSTANCE][index] == 0 || Rounding.explains(lowest, highest, all.narrowest());
      if (lowest < highest && (constant || Rounding.mightExplain(lowest, highest))) {
        (constant ? rounded : doubtful).add(feature + 1);
      }
      deviations[feature] = deviation > 0 && !constant ? deviation : 1;
      if (center) {
        means[feature] = sums[MEAN][index];
      }
    }
    report(rounded, doubtful, log);
    return new Standardization(means, deviations);
  }

  private static void report(List<Integer> rounded, List<Integer> doubtful, ReadLog log) {
    if (!rounded.isEmpty()) {
      log.warn(
          "feature %s varies no more than rounding would, so --standardize takes it as constant; shift or scale it if that is wrong"
              .formatted(MessageText.list(rounded)));
    }
    if (!doubtful.isEmpty()) {
      log.warn(
          "feature %s varies only from its seventh digit on, and --standardize magnifies that; leave it out if that is rounding"
              .formatted(MessageText.list(doubtful)));
    }
  }
}
