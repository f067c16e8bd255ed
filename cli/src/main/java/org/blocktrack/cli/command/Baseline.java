package org.blocktrack.cli.command;

import java.util.Arrays;
import java.util.Optional;
import org.blocktrack.Metrics;
import org.blocktrack.Samples;
import org.blocktrack.cli.data.ClassLabels;
import org.blocktrack.cli.data.Dataset;
import org.blocktrack.cli.data.input.MessageText;
import org.blocktrack.cli.model.LossKind;
import org.blocktrack.cli.model.Model;
import org.blocktrack.cli.model.ModelLoss;
import org.blocktrack.internal.loss.Loss;

/**
 * The best that can be done with no feature, and how a model compares on its training rows. All
 * ranks use it together.
 */
final class Baseline {
  /** A model that keeps this share of the baseline's mistakes has learnt next to nothing. */
  private static final double SHARE_OF_MISTAKES = 0.95;

  /** Stricter, since a regression of noisy labels may rightly explain only a few percent. */
  private static final double SHARE_OF_LOSS = 0.98;

  /** Huber's centre is sought until its loss is within this share of the least. */
  private static final double CLOSE = 1e-6;

  private final Samples samples;
  private final ModelLoss loss;
  private final RowShares shares;

  /** In a regression, the best constant prediction. */
  private final double centre;

  private final double constantLoss;
  private final double lossAtZero;

  Baseline(Dataset dataset, ModelLoss loss, RowShares shares) {
    this.loss = loss;
    this.shares = shares;
    samples = dataset.samples();
    Loss ofARow = loss.ofARow(dataset.preprocessing().outputs());
    if (loss.kind().regresses()) {
      // The second pass takes out the rounding of the first, so equal labels have no loss.
      double rough = shares.mean(samples::label);
      double mean = rough + shares.mean(row -> samples.label(row) - rough);
      centre = loss.kind() == LossKind.HUBER ? hubersCentre(mean, ofARow) : mean;
      constantLoss = lossOf(centre, ofARow);
      lossAtZero = lossOf(0, ofARow);
    } else {
      double[] ofClasses = shares.ofClasses();
      centre = Double.NaN;
      lossAtZero = ofARow.atZero(1);
      constantLoss =
          loss.kind().givesProbabilities()
              ? Arrays.stream(ofClasses)
                  .map(share -> share > 0 ? -share * Math.log(share) : 0)
                  .sum()
              : 4 * ofClasses[0] * ofClasses[1] * lossAtZero;
    }
  }

  private double lossOf(double constant, Loss ofARow) {
    double[] margin = {constant};
    return shares.mean(row -> ofARow.value(margin, samples.label(row)));
  }

  /** By halving an interval around the mean, which the mean distance of the labels bounds. */
  private double hubersCentre(double mean, Loss ofARow) {
    double delta = loss.huberDelta();
    double negligible = CLOSE * lossOf(mean, ofARow);
    double found = mean;
    double reach = delta + shares.mean(row -> Math.abs(samples.label(row) - mean));
    while (true) {
      double at = found;
      double slope = shares.mean(row -> Math.clamp(at - samples.label(row), -delta, delta));
      if (!(Math.abs(slope) * reach > negligible)) {
        return found;
      }
      reach /= 2;
      found -= Math.signum(slope) * reach;
    }
  }

  RowShares shares() {
    return shares;
  }

  /** Of the best constant prediction. */
  double constantLoss() {
    return constantLoss;
  }

  /** How far an objective is from those of the models that know nothing of the features. */
  double distanceOf(double objective) {
    return Math.min(Math.abs(objective - constantLoss), Math.abs(objective - lossAtZero));
  }

  /** Says how the model falls short, unless it does clearly better. */
  Optional<String> shortfall(Model model, Metrics metrics, Penalty penalty) {
    ClassLabels labels = model.preprocessing().labels();
    return labels == null || loss.kind().regresses()
        ? againstTheCentre(metrics.objective() - penalty.of(model.weights(), samples.features()))
        : againstTheLargestClass(model, metrics, labels);
  }

  private Optional<String> againstTheLargestClass(
      Model model, Metrics metrics, ClassLabels labels) {
    double[] ofClasses = shares.ofClasses();
    int largest = Model.predictedClass(ofClasses);
    boolean weighted = shares.areWeighted();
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
    return shares.mean(
        row -> {
          int predicted = Model.predictedClass(model.margins(samples, row));
          return predicted == labels.classOf(samples.label(row)) ? 1 : 0;
        });
  }

  private Optional<String> againstTheCentre(double modelsLoss) {
    if (!fallsShort(modelsLoss, constantLoss, SHARE_OF_LOSS)) {
      return Optional.empty();
    }
    return Optional.of(
        "the model does little or no better than always predicting the %s, %s: its loss is %s, against %s"
            .formatted(
                loss.kind() == LossKind.HUBER ? "centre" : "mean",
                MessageText.brief(centre),
                MessageText.brief(modelsLoss),
                MessageText.brief(constantLoss)));
  }

  /** Nothing can beat a baseline that is never wrong. */
  private static boolean fallsShort(double error, double baseline, double share) {
    return baseline > 0 && error >= share * baseline;
  }
}
