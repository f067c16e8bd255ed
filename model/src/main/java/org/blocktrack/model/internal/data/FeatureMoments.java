package org.blocktrack.model.internal.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.blocktrack.Ranks;
import org.blocktrack.model.internal.rows.Row;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.ReadLog;

/**
 * Each index's range, weighted mean and sum of squared deviations, by Welford's and Chan's updates.
 */
final class FeatureMoments {
  private static final int WEIGHT = 0;
  private static final int MEAN = 1;
  private static final int SQUARES = 2;
  private static final int LOWEST = 3;
  private static final int HIGHEST = 4;

  /** 1 once a value is more than what rounding leaves of a 0. */
  private static final int SUBSTANCE = 5;

  /** The rows that list the index, with a value or as missing, and the weight of the latter. */
  private static final int LISTED = 6;

  private static final int MISSING = 7;

  private final double[][] sums;

  FeatureMoments() {
    this(new double[MISSING + 1][0]);
  }

  FeatureMoments(double[][] sums) {
    this.sums = sums;
  }

  double[][] sums() {
    return sums;
  }

  /** The range is of the values as the file has them, and the moments are after scaling. */
  void add(Row row, boolean sparse, double scale, double weight) {
    for (int k = 0; k < row.size; k++) {
      int index = sparse ? row.indices[k] : k;
      double value = row.values[k];
      makeRoom(index);
      sums[LISTED][index]++;
      if (Double.isNaN(value)) {
        sums[MISSING][index] += weight;
      } else {
        widen(index, value, value, Rounding.mayBeZero(value) ? 0 : 1);
        merge(index, weight, scale * value, 0);
      }
    }
  }

  void add(FeatureMoments other) {
    double[][] more = other.sums;
    if (sums[WEIGHT].length == 0) {
      System.arraycopy(more, 0, sums, 0, sums.length);
      return;
    }
    for (int index = 0; index < more[WEIGHT].length; index++) {
      makeRoom(index);
      sums[LISTED][index] += more[LISTED][index];
      sums[MISSING][index] += more[MISSING][index];
      if (more[WEIGHT][index] > 0) {
        widen(index, more[LOWEST][index], more[HIGHEST][index], more[SUBSTANCE][index]);
        merge(index, more[WEIGHT][index], more[MEAN][index], more[SQUARES][index]);
      }
    }
  }

  /**
   * Puts one deviation either side of the mean in place of the range, whose ends are some row's
   * values.
   */
  FeatureMoments blurred(double scale) {
    for (int index = 0; index < sums[WEIGHT].length; index++) {
      double deviation =
          sums[WEIGHT][index] > 0
              ? Math.sqrt(sums[SQUARES][index] / sums[WEIGHT][index]) / Math.abs(scale)
              : 0;
      sums[LOWEST][index] = sums[MEAN][index] / scale - deviation;
      sums[HIGHEST][index] = sums[MEAN][index] / scale + deviation;
    }
    return this;
  }

  /** Those of all ranks' rows together. */
  FeatureMoments gather(Ranks ranks) {
    if (ranks.size() == 1) {
      return this;
    }
    var all = new FeatureMoments();
    Difference.gather(ranks, sums, double[][].class)
        .forEach(part -> all.add(new FeatureMoments(part)));
    return all;
  }

  private void makeRoom(int index) {
    if (index >= sums[WEIGHT].length) {
      int length = (int) Math.min(index * 3L / 2 + 16, Integer.MAX_VALUE - 8);
      Arrays.setAll(sums, part -> Arrays.copyOf(sums[part], length));
    }
  }

  private void widen(int index, double lowest, double highest, double substance) {
    boolean first = sums[WEIGHT][index] == 0;
    sums[LOWEST][index] = first ? lowest : Math.min(sums[LOWEST][index], lowest);
    sums[HIGHEST][index] = first ? highest : Math.max(sums[HIGHEST][index], highest);
    sums[SUBSTANCE][index] = Math.max(sums[SUBSTANCE][index], substance);
  }

  private void merge(int index, double count, double mean, double squares) {
    double before = sums[WEIGHT][index];
    double share = count / (before + count);
    double shift = mean - sums[MEAN][index];
    sums[WEIGHT][index] += count;
    sums[MEAN][index] += shift * share;
    sums[SQUARES][index] += squares + before * share * shift * shift;
  }

  /** Counts the zeros that sparse rows leave out, among rows of this total weight. */
  void addZeros(long rows, double weight, int base, int features) {
    for (int index = base; index < base + features; index++) {
      makeRoom(index);
      double zeros = weight - sums[WEIGHT][index] - sums[MISSING][index];
      if (sums[LISTED][index] < rows && zeros > 0) {
        widen(index, 0, 0, 0);
        merge(index, zeros, 0, 0);
      }
    }
  }

  /** The mean of each feature as the file has it, or 0 for one that no row has. */
  double[] fills(RowStatistics all, int base, int features, ReadLog log) {
    List<String> empty =
        IntStream.range(base, base + features)
            .filter(index -> sums[WEIGHT][index] == 0)
            .mapToObj(all::describe)
            .toList();
    if (!empty.isEmpty()) {
      log.warn(
          "no row has a value in %s, so it is taken as 0; it can be dropped"
              .formatted(MessageText.list(empty)));
    }
    return IntStream.range(base, base + features)
        .mapToDouble(index -> sums[MEAN][index] / all.form().scale())
        .toArray();
  }

  /** Of the rows once they are filled. A constant feature gets the deviation 1. */
  Standardization finish(RowStatistics all, int base, int features, boolean center, ReadLog log) {
    double[] means = new double[center ? features : 0];
    double[] deviations = new double[features];
    List<Integer> rounded = new ArrayList<>();
    List<Integer> doubtful = new ArrayList<>();
    for (int feature = 0; feature < features; feature++) {
      int index = feature + base;
      double deviation =
          Math.sqrt(sums[SQUARES][index] / (sums[WEIGHT][index] + sums[MISSING][index]));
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
