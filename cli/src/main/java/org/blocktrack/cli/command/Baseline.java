package org.blocktrack.cli.command;

import java.util.Optional;
import org.blocktrack.Metrics;
import org.blocktrack.Samples;
import org.blocktrack.cli.data.ClassLabels;
import org.blocktrack.cli.data.input.MessageText;
import org.blocktrack.cli.model.Model;
import org.blocktrack.internal.loss.Loss;

/**
 * Compares a model on its training rows with always predicting the largest class or the mean. All
 * ranks use it together.
 */
record Baseline(Problem problem, RowShares shares) {
  /** A model that keeps this share of the baseline's mistakes has learnt next to nothing. */
  private static final double SHARE_OF_MISTAKES = 0.95;

  /** Stricter, since a regression of noisy labels may rightly explain only a few percent. */
  private static final double SHARE_OF_LOSS = 0.98;

  /** Says how the model falls short, unless it does clearly better. */
  Optional<String> shortfall(Model model, Metrics metrics) {
    ClassLabels labels = model.preprocessing().labels();
    return labels == null || problem.loss().kind().regresses()
        ? againstTheMean(model, metrics)
        : againstTheLargestClass(model, metrics, labels);
  }

  private Optional<String> againstTheLargestClass(
      Model model, Metrics metrics, ClassLabels labels) {
    double[] ofClasses = shares.ofClasses();
    int largest = Model.predictedClass(ofClasses);
    boolean weighted = problem.dataset().rowWeights() != null || problem.balanced();
    double accuracy = weighted ? weightedAccuracy(model, labels) : metrics.accuracy();
    if (!fallsShort(1 - accuracy, 1 - ofClasses[largest], SHARE_OF_MISTAKES)) {
      return Optional.empty();
    }
    return Optional.of(
        "the model does little or no better than always predicting the %s class, %s: its %saccuracy is %s, against %s"
            .formatted(
                ofClasses.length == 2 ? "larger" : "largest",
                MessageText.quote(labels.names().get(largest).toString()),
                weighted ? "weighted " : "",
                MessageText.percent(accuracy),
                MessageText.percent(ofClasses[largest])));
  }

  private double weightedAccuracy(Model model, ClassLabels labels) {
    Samples samples = problem.dataset().samples();
    return shares.mean(
        row -> {
          int predicted = Model.predictedClass(model.margins(samples, row));
          return predicted == labels.classOf(samples.label(row)) ? 1 : 0;
        });
  }

  private Optional<String> againstTheMean(Model model, Metrics metrics) {
    Samples samples = problem.dataset().samples();
    // The second pass takes out the rounding of the first, so equal labels have no loss.
    double rough = shares.mean(samples::label);
    double[] mean = {rough + shares.mean(row -> samples.label(row) - rough)};
    Loss ofARow = problem.loss().ofARow(1);
    double baseline = shares.mean(row -> ofARow.value(mean, samples.label(row)));
    double loss = metrics.objective() - problem.penalty().of(model.weights(), samples.features());
    if (!fallsShort(loss, baseline, SHARE_OF_LOSS)) {
      return Optional.empty();
    }
    return Optional.of(
        "the model does little or no better than always predicting the mean, %s: its loss is %s, against %s"
            .formatted(
                MessageText.brief(mean[0]), MessageText.brief(loss), MessageText.brief(baseline)));
  }

  /** Nothing can beat a baseline that is never wrong. */
  private static boolean fallsShort(double error, double baseline, double share) {
    return baseline > 0 && error >= share * baseline;
  }
}
