package org.blocktrack.model.internal.fit;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import org.blocktrack.LossFunction;
import org.blocktrack.Metrics;
import org.blocktrack.Samples;
import org.blocktrack.model.internal.data.ClassLabels;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.text.MessageText;
import org.jspecify.annotations.Nullable;

/**
 * The best that can be done with no feature, and how a model compares on its training rows. All
 * ranks use it together.
 */
public final class Baseline {
  /** A model that keeps this share of the baseline's mistakes has learnt next to nothing. */
  private static final double SHARE_OF_MISTAKES = 0.95;

  /** Stricter, since a regression of noisy labels may rightly explain only a few percent. */
  private static final double SHARE_OF_LOSS = 0.98;

  /** The best constant is sought until its loss is within this share of the least. */
  private static final double CLOSE = 1e-6;

  /** The same where what is left of its slope is multiplied by a feature's mean. */
  private static final double EXACT = 1e-30;

  private final Samples samples;
  private final LossFunction loss;
  private final RowShares shares;
  private final double @Nullable [] offsets;

  /** The mean of the rows' lowest losses, from which the others here are counted. */
  private final double least;

  /** The best constant margin, or NaN where the shares of the classes give it. */
  private final double centre;

  private final double constantLoss;
  private final double lossAtZero;

  Baseline(Dataset dataset, LossFunction loss, RowShares shares) {
    this.loss = loss;
    this.shares = shares;
    samples = dataset.samples();
    offsets = dataset.offsets();
    least = hasLogLink() ? shares.mean(row -> loss.least(samples.label(row))) : 0;
    // With only one class, no constant is best.
    if (loss.givesProbabilities()
        && (offsets == null || Arrays.stream(shares.ofClasses()).anyMatch(share -> share == 0))) {
      centre = Double.NaN;
      lossAtZero = Math.log(shares.ofClasses().length);
      constantLoss =
          Arrays.stream(shares.ofClasses())
              .map(share -> share > 0 ? -share * Math.log(share) : 0)
              .sum();
    } else {
      lossAtZero = lossOf(0);
      centre = bestConstant(CLOSE);
      constantLoss = lossOf(centre);
    }
  }

  private boolean regresses() {
    return loss.labels() == LossFunction.Labels.NUMBERS;
  }

  private boolean hasLogLink() {
    return loss.mean(0) != 0;
  }

  /** Over the rows' labels and offsets. Two classes need no pass. */
  private double mean(DoubleBinaryOperator ofRow) {
    return regresses() || offsets != null
        ? shares.mean(
            row -> ofRow.applyAsDouble(samples.label(row), offsets == null ? 0 : offsets[row]))
        : shares.ofClasses()[0] * ofRow.applyAsDouble(-1, 0)
            + shares.ofClasses()[1] * ofRow.applyAsDouble(1, 0);
  }

  private double lossOf(double constant) {
    return mean((label, offset) -> loss.value(new double[] {constant + offset}, label)) - least;
  }

  /** By halving an interval around the mean, which is widened first if margins have other units. */
  private double bestConstant(double close) {
    if (hasLogLink()) {
      return Math.log(
          Math.max(
              Double.MIN_NORMAL,
              mean((label, _) -> label) / mean((_, offset) -> loss.mean(offset))));
    }

    // The second pass takes out the rounding of the first, so equal labels have no loss.
    double rough = mean((label, offset) -> label - offset);
    double mean = rough + mean((label, offset) -> label - offset - rough);
    double negligible = close * Math.min(Math.abs(lossOf(mean)), Math.abs(lossAtZero));
    double reach =
        loss.delta().orElse(0) + mean((label, offset) -> Math.abs(label - offset - mean));
    double found = mean;
    double slope = slopeAt(found);
    while (Math.abs(slope) * reach > negligible
        && slope * slopeAt(found - Math.signum(slope) * reach) > 0) {
      reach *= 2;
    }
    for (; Math.abs(slope) * reach > negligible; slope = slopeAt(found)) {
      reach /= 2;
      found -= Math.signum(slope) * reach;
    }
    return found;
  }

  private double slopeAt(double constant) {
    return mean((label, offset) -> loss.slopes(new double[] {constant + offset}, label)[0]);
  }

  /** The margin of each output under the best constant model, before any offset. */
  public double[] constantMargins(int outputs) {
    double[] ofClasses = shares.ofClasses();
    return !Double.isNaN(centre)
        ? new double[] {regresses() && loss.delta().isEmpty() ? centre : bestConstant(EXACT)}
        : outputs == 1
            ? new double[] {Math.log(ofClasses[1] / ofClasses[0])}
            : Arrays.stream(ofClasses).map(Math::log).toArray();
  }

  /** About the loss's second derivative. */
  public double curvature() {
    return hasLogLink() ? mean((label, _) -> label) : loss.givesProbabilities() ? 0.25 : 1;
  }

  public RowShares shares() {
    return shares;
  }

  /** Of the best constant prediction. */
  public double constantLoss() {
    return constantLoss;
  }

  /** An objective or a loss, counted from the lowest that it could be. */
  public double aboveLeast(double objective) {
    return objective - least;
  }

  /** The same of an objective's loss alone. */
  public double lossAboveLeast(double objective, Penalty penalty, double[] weights) {
    return aboveLeast(objective) - penalty.of(weights, samples.features());
  }

  /** How far such an objective is from those of the models that know nothing of the features. */
  double distanceOf(double objective) {
    return Math.min(Math.abs(objective - constantLoss), Math.abs(objective - lossAtZero));
  }

  /** Says how the model falls short, unless it does clearly better. */
  public Optional<String> shortfall(FittedModel model, Metrics metrics, Penalty penalty) {
    ClassLabels labels = model.preprocessing().labels();
    return labels == null || regresses()
        ? againstTheCentre(lossAboveLeast(metrics.objective(), penalty, model.weights()))
        : againstTheLargestClass(model, metrics, labels);
  }

  private Optional<String> againstTheLargestClass(
      FittedModel model, Metrics metrics, ClassLabels labels) {
    double[] ofClasses = shares.ofClasses();
    int largest = FittedModel.predictedClass(ofClasses);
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

  private double weightedAccuracy(FittedModel model, ClassLabels labels) {
    return shares.mean(
        row -> {
          int predicted = FittedModel.predictedClass(model.margins(samples, row));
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
                loss.delta().isPresent() ? "centre" : "mean",
                MessageText.brief(loss.mean(centre)),
                MessageText.brief(modelsLoss + least),
                MessageText.brief(constantLoss + least)));
  }

  /** Nothing can beat a baseline that is never wrong. */
  private static boolean fallsShort(double error, double baseline, double share) {
    return baseline > 0 && error >= share * baseline;
  }
}
