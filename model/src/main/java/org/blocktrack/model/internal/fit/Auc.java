package org.blocktrack.model.internal.fit;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.blocktrack.Samples;
import org.blocktrack.model.internal.data.ClassLabels;
import org.blocktrack.model.internal.data.Dataset;

/**
 * The area under the ROC curve: the chance that a row of the second class has a higher margin than
 * one of the first.
 */
final class Auc {
  private final double[] scores;
  private final double[] signedWeights;

  Auc(int rows) {
    scores = new double[rows];
    signedWeights = new double[rows];
  }

  /** On training rows. */
  static double of(FittedModel model, Dataset data) {
    Samples samples = data.samples();
    ClassLabels labels = Objects.requireNonNull(model.preprocessing().labels());
    double[] weights = data.rowWeights();
    Auc auc = new Auc(samples.rows());
    IntStream.range(0, samples.rows())
        .forEach(
            row ->
                auc.set(
                    row,
                    model.margins(samples, row),
                    labels.classOf(samples.label(row)),
                    weights == null ? 1 : weights[row]));
    return auc.value();
  }

  void set(int row, double[] margins, int actual, double weight) {
    // Adding 0 makes the two zeros one.
    scores[row] = (margins.length == 1 ? margins[0] : margins[1] - margins[0]) + 0.0;
    signedWeights[row] = actual == 1 ? weight : -weight;
  }

  /** A tie counts half. NaN if a class has no row. */
  double value() {
    double[] sorted = scores.clone();
    Arrays.sort(sorted);
    double[] first = new double[sorted.length];
    double[] second = new double[sorted.length];
    for (int row = 0; row < scores.length; row++) {
      // Equal scores find the same place.
      (signedWeights[row] > 0 ? second : first)[Arrays.binarySearch(sorted, scores[row])] +=
          Math.abs(signedWeights[row]);
    }
    double allFirst = Arrays.stream(first).sum();
    double below = 0;
    double won = 0;
    for (int place = 0; place < sorted.length; place++) {
      won += second[place] * ((below + first[place] / 2) / allFirst);
      below += first[place];
    }
    return won / Arrays.stream(second).sum();
  }
}
