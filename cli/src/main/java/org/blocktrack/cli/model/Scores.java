package org.blocktrack.cli.model;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.blocktrack.Samples;
import org.blocktrack.cli.data.ClassLabels;
import org.blocktrack.cli.data.Dataset;
import org.blocktrack.cli.data.input.MessageText;
import org.blocktrack.internal.loss.Loss;
import org.jspecify.annotations.Nullable;

/** How well a model fits labelled rows, from one pass over them. All rows count alike. */
public final class Scores {
  private final boolean regresses;
  private final @Nullable ClassLabels labels;
  private final int rows;

  /** The rows of each class that occurs, and those of them that were predicted. */
  private final Map<Integer, long[]> tallies = new LinkedHashMap<>();

  private long correct;
  private long rowsOfUnknownClass;
  private double lossSum;
  private double squaredErrors;
  private double labelMean;
  private double labelSquares;

  public Scores(Model model, Dataset data) {
    Samples samples = data.samples();
    regresses = model.loss().kind().regresses();
    labels = model.preprocessing().labels();
    rows = samples.rows();
    int classes = model.preprocessing().classNames().size();
    Loss loss = model.loss().ofARow(model.preprocessing().outputs());
    for (int row = 0; row < rows; row++) {
      double[] margins = model.margins(samples, row);
      double label = samples.label(row);
      if (labels != null) {
        tally(labels.classOf(label), Model.predictedClass(margins));
      }
      if (labels != null && labels.classOf(label) >= classes) {
        rowsOfUnknownClass++;
      } else {
        lossSum += loss.value(margins, label);
      }
      if (regresses) {
        addError(row + 1, margins[0], label);
      }
    }
  }

  private void tally(int actual, int predicted) {
    long[] tally = tallies.computeIfAbsent(actual, _ -> new long[2]);
    tally[0]++;
    if (actual == predicted) {
      tally[1]++;
      correct++;
    }
  }

  /** Welford's update keeps the labels' spread exact when they lie far from 0. */
  private void addError(int count, double prediction, double label) {
    squaredErrors += (prediction - label) * (prediction - label);
    double shift = label - labelMean;
    labelMean += shift / count;
    labelSquares += shift * (label - labelMean);
  }

  private double accuracy() {
    return (double) correct / rows;
  }

  private double balancedAccuracy() {
    return tallies.values().stream().mapToDouble(k -> (double) k[1] / k[0]).average().orElseThrow();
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
                  MessageText.number(correct),
                  MessageText.number(rows),
                  MessageText.percent(balancedAccuracy()));
    }
    long known = rows - rowsOfUnknownClass;
    return fit
        + ", loss "
        + MessageText.digits(lossSum / known, 6)
        + (known == rows ? "" : " on the " + MessageText.count(known, "row") + " of known classes");
  }
}
