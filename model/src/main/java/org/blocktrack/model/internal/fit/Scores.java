package org.blocktrack.model.internal.fit;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.blocktrack.LossFunction;
import org.blocktrack.Samples;
import org.blocktrack.model.internal.data.ClassLabels;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.text.MessageText;
import org.jspecify.annotations.Nullable;

/**
 * How well a model fits labelled rows, from one pass over them. A row of weight k counts k times.
 */
public final class Scores {
  private final boolean regresses;
  private final @Nullable ClassLabels labels;
  private final @Nullable Auc ranking;
  private double rows;

  /** The rows of each class that occurs, and those of them that were predicted. */
  private final Map<Integer, double[]> tallies = new LinkedHashMap<>();

  private double correct;
  private double rowsOfUnknownClass;
  private double lossSum;
  private double squaredErrors;
  private double labelMean;
  private double labelSquares;

  public Scores(FittedModel model, Dataset data) {
    Samples samples = data.samples();
    regresses = model.loss().labels() == LossFunction.Labels.NUMBERS;
    labels = model.preprocessing().labels();
    double[] weights = data.rowWeights();
    int classes = model.preprocessing().classNames().size();

    ranking = classes == 2 ? new Auc(samples.rows()) : null;
    for (int row = 0; row < samples.rows(); row++) {
      double weight = weights == null ? 1 : weights[row];
      if (weight == 0) {
        continue;
      }
      rows += weight;
      double[] margins = model.margins(samples, row);
      double label = samples.label(row);
      if (labels != null) {
        tally(labels.classOf(label), FittedModel.predictedClass(margins), weight);
      }
      if (labels != null && labels.classOf(label) >= classes) {
        rowsOfUnknownClass += weight;
      } else {
        lossSum += weight * model.loss().value(margins, label);
        if (ranking != null && labels != null) {
          ranking.set(row, margins, labels.classOf(label), weight);
        }
      }
      if (regresses) {
        addError(model.loss().mean(margins[0]), label, weight);
      }
    }
  }

  private void tally(int actual, int predicted, double weight) {
    double[] tally = tallies.computeIfAbsent(actual, _ -> new double[2]);
    tally[0] += weight;
    if (actual == predicted) {
      tally[1] += weight;
      correct += weight;
    }
  }

  /** Welford's update keeps the labels' spread exact when they lie far from 0. */
  private void addError(double prediction, double label, double weight) {
    squaredErrors += weight * (prediction - label) * (prediction - label);
    double shift = label - labelMean;
    labelMean += shift / (rows / weight);
    labelSquares += weight * shift * (label - labelMean);
  }

  private static String amount(double weight) {
    return weight == (long) weight
        ? MessageText.number((long) weight)
        : MessageText.digits(weight, 6);
  }

  private double accuracy() {
    return correct / rows;
  }

  private double balancedAccuracy() {
    return tallies.values().stream().mapToDouble(k -> k[1] / k[0]).average().orElse(Double.NaN);
  }

  /** NaN if all labels are equal. */
  private double r2() {
    return labelSquares > 0 ? 1 - squaredErrors / labelSquares : Double.NaN;
  }

  /** By their JSON keys. The loss is infinite if a row's class has no chance under the model. */
  public Map<String, Double> byKey() {
    Map<String, Double> scores = new LinkedHashMap<>();
    if (labels != null) {
      scores.put("accuracy", accuracy());
      scores.put("balancedAccuracy", balancedAccuracy());
    }
    if (ranking != null) {
      scores.put("auc", ranking.value());
    }
    if (regresses) {
      scores.put("meanSquaredError", squaredErrors / rows);
      scores.put("r2", r2());
    }
    scores.put("loss", rowsOfUnknownClass > 0 ? Double.POSITIVE_INFINITY : lossSum / rows);
    return scores;
  }

  /** In words. */
  public String describe() {
    String fit;
    if (labels == null) {
      fit =
          "mean squared error "
              + MessageText.digits(squaredErrors / rows, 6)
              + (Double.isNaN(r2()) ? "" : String.format(Locale.ROOT, ", R-squared %.4f", r2()));
    } else {
      fit =
          "accuracy %s (%s of %s), balanced accuracy %s"
              .formatted(
                  MessageText.percent(accuracy()),
                  amount(correct),
                  amount(rows),
                  MessageText.percent(balancedAccuracy()));
      double auc = ranking == null ? Double.NaN : ranking.value();
      fit += Double.isNaN(auc) ? "" : String.format(Locale.ROOT, ", AUC %.4f", auc);
    }
    double known = rows - rowsOfUnknownClass;
    return fit
        + ", loss "
        + MessageText.digits(lossSum / known, 6)
        + (known == rows
            ? ""
            : " on the " + amount(known) + (known == 1 ? " row" : " rows") + " of known classes");
  }
}
