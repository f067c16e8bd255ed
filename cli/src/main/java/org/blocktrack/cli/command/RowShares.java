package org.blocktrack.cli.command;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.blocktrack.Samples;
import org.blocktrack.cli.data.ClassLabels;
import org.blocktrack.cli.data.Ranks;
import org.blocktrack.cli.data.format.Label;
import org.jspecify.annotations.Nullable;

/** How much each training row and each class counts in the objective. All ranks use it together. */
final class RowShares {
  private final Ranks ranks;
  private final Samples samples;
  private final double @Nullable [] rowWeights;
  private final @Nullable ClassLabels labels;
  private final List<Label> names;

  /** What multiplies the weight of each class's rows, up to a common factor. */
  private final double[] classFactors;

  private final double[] ofClasses;

  RowShares(Problem problem, Ranks ranks) {
    this.ranks = ranks;
    samples = problem.dataset().samples();
    rowWeights = problem.dataset().rowWeights();
    labels = problem.dataset().preprocessing().labels();
    names = problem.dataset().preprocessing().classNames();
    int classes = names.size();
    double[] rows = new double[classes];
    double[] weights = new double[classes];
    for (int row = 0; labels != null && row < samples.rows(); row++) {
      int actual = labels.classOf(samples.label(row));
      rows[actual]++;
      weights[actual] += rowWeights == null ? 1 : rowWeights[row];
    }
    double[] allRows = ranks.sum(rows);
    ofClasses = ranks.sum(weights);
    classFactors = new double[classes];
    double total = 0;
    for (int k = 0; k < classes; k++) {
      classFactors[k] = problem.balanced() ? 1 / Math.max(1, allRows[k]) : 1;
      ofClasses[k] *= classFactors[k];
      total += ofClasses[k];
    }
    for (int k = 0; k < classes; k++) {
      ofClasses[k] /= total;
    }
  }

  /** Each class's share of the weight; empty without classes. */
  double[] ofClasses() {
    return ofClasses;
  }

  /** Whether one class has over twice the weight of another. */
  boolean classesAreUnequal() {
    return Arrays.stream(ofClasses).max().orElse(0) > 2 * Arrays.stream(ofClasses).min().orElse(0);
  }

  /** The labels of the classes that count for nothing. */
  List<Label> weightlessClasses() {

    return IntStream.range(0, names.size())
        .filter(k -> ofClasses[k] == 0)
        .mapToObj(names::get)
        .toList();
  }

  /** The weighted mean over the rows of all ranks. */
  double mean(IntToDoubleFunction ofRow) {
    double sum = 0;
    double total = 0;
    for (int row = 0; row < samples.rows(); row++) {
      double weight =
          (rowWeights == null ? 1 : rowWeights[row])
              * (labels == null ? 1 : classFactors[labels.classOf(samples.label(row))]);
      sum += weight == 0 ? 0 : weight * ofRow.applyAsDouble(row);
      total += weight;
    }
    double[] all = ranks.sum(sum, total);
    return all[0] / all[1];
  }
}
