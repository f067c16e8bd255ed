package org.blocktrack.model.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.blocktrack.Ranks;
import org.blocktrack.Samples;
import org.blocktrack.model.internal.data.ClassLabels;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.rows.Label;
import org.jspecify.annotations.Nullable;

/** How much each training row and each class counts in the objective. All ranks use it together. */
public final class RowShares {
  private final Ranks ranks;
  private final Samples samples;
  private final boolean weighted;
  private final double @Nullable [] rowWeights;
  private final @Nullable ClassLabels labels;
  private final List<Label> names;

  /** What multiplies the weight of each class's rows, up to a common factor. */
  private final double[] classFactors;

  private final double[] ofClasses;

  RowShares(Dataset dataset, boolean balanced, Ranks ranks) {
    this.ranks = ranks;
    weighted = balanced || dataset.rowWeights() != null;
    samples = dataset.samples();
    rowWeights = dataset.rowWeights();
    labels = dataset.preprocessing().labels();
    names = dataset.preprocessing().classNames();
    int classes = names.size();
    double[] weights = new double[classes];
    for (int row = 0; labels != null && row < samples.rows(); row++) {
      int actual = labels.classOf(samples.label(row));
      weights[actual] += rowWeights == null ? 1 : rowWeights[row];
    }
    ofClasses = ranks.sum(weights);
    classFactors = new double[classes];
    double total = 0;
    for (int k = 0; k < classes; k++) {
      classFactors[k] = balanced && ofClasses[k] > 0 ? 1 / ofClasses[k] : 1;
      ofClasses[k] *= classFactors[k];
      total += ofClasses[k];
    }
    for (int k = 0; k < classes; k++) {
      ofClasses[k] /= total;
    }
  }

  boolean areWeighted() {
    return weighted;
  }

  /** Each class's share of the weight; empty without classes. */
  double[] ofClasses() {
    return ofClasses;
  }

  /** Whether one class has over twice the weight of another. */
  public boolean classesAreUnequal() {
    return Arrays.stream(ofClasses).max().orElse(0) > 2 * Arrays.stream(ofClasses).min().orElse(0);
  }

  /** The labels of the classes that count for nothing. */
  List<Label> weightlessClasses() {

    return IntStream.range(0, names.size())
        .filter(k -> ofClasses[k] == 0)
        .mapToObj(names::get)
        .toList();
  }

  /** Up to a factor that all ranks share. */
  public double weightOf(int row) {
    return (rowWeights == null ? 1 : rowWeights[row])
        * (labels == null ? 1 : classFactors[labels.classOf(samples.label(row))]);
  }

  /** The weighted mean over the rows of all ranks. */
  double mean(IntToDoubleFunction ofRow) {
    double[] value = new double[1];
    return means(
        1,
        1,
        row -> {
          value[0] = ofRow.applyAsDouble(row);
          return value;
        })[0];
  }

  /** The same for so many numbers a row, over a random one of every so many rows. */
  public double[] means(int count, int stride, IntFunction<double[]> ofRow) {
    double[] sums = new double[count + 1];
    var random = new SplittableRandom(1);
    for (int first = 0; first < samples.rows(); first += stride) {
      int row = stride == 1 ? first : Math.min(samples.rows() - 1, first + random.nextInt(stride));
      double weight = weightOf(row);
      if (weight > 0) {
        double[] values = ofRow.apply(row);
        for (int k = 0; k < count; k++) {
          sums[k] += weight * values[k];
        }
        sums[count] += weight;
      }
    }
    double[] all = ranks.sum(sums);
    return Arrays.stream(all, 0, count).map(sum -> sum / all[count]).toArray();
  }
}
