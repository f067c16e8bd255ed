package org.blocktrack.model.internal.fit;

import java.util.Arrays;
import org.blocktrack.LossFunction;
import org.blocktrack.Samples;
import org.blocktrack.model.internal.data.ClassList;
import org.blocktrack.model.internal.data.Preprocessing;
import org.blocktrack.model.internal.data.Standardization;

/**
 * A trained linear model with all that is needed to apply it to another file.
 *
 * @param weights on the preprocessed features, the intercept's last; for softmax, class after class
 */
public record FittedModel(
    LossFunction loss, double mu, Preprocessing preprocessing, double[] weights) {
  public FittedModel {
    if ((preprocessing.labels() instanceof ClassList)
            != (loss.labels() == LossFunction.Labels.CLASSES)
        || (preprocessing.labels() == null && loss.labels() != LossFunction.Labels.NUMBERS)) {
      throw new IllegalArgumentException("the labels do not suit the " + loss.id() + " loss");
    }
    int outputs = preprocessing.outputs();
    if (weights.length != (long) outputs * preprocessing.width()) {
      throw new IllegalArgumentException(
          "there are %s weights for %s features%s"
              .formatted(
                  weights.length,
                  preprocessing.width(),
                  outputs == 1 ? "" : " and " + outputs + " classes"));
    }
  }

  /** A row's one margin, or its margin for each class of softmax. */
  public double[] margins(Samples samples, int row) {
    return samples.margins(row, weights);
  }

  /** The class that margins predict. A tie goes to the earlier class. */
  public static int predictedClass(double[] margins) {
    if (margins.length == 1) {
      return margins[0] > 0 ? 1 : 0;
    }
    int best = 0;
    for (int k = 1; k < margins.length; k++) {
      best = margins[k] > margins[best] ? k : best;
    }
    return best;
  }

  /**
   * For each output, the weights on the features as a file holds them, with the scaling folded in.
   * A last element holds the constant term if there is an intercept or the features were centred.
   */
  public double[][] rawWeights() {
    int width = preprocessing.width();
    double[][] raw = new double[preprocessing.outputs()][];
    Arrays.setAll(raw, k -> unscaled(Arrays.copyOfRange(weights, k * width, (k + 1) * width)));
    return raw;
  }

  private double[] unscaled(double[] vector) {
    Standardization standardization = preprocessing.standardization();
    boolean centred = standardization != null && standardization.centers();
    double[] raw =
        Arrays.copyOf(vector, vector.length + (centred && !preprocessing.intercept() ? 1 : 0));
    for (int feature = 0; feature < preprocessing.features(); feature++) {
      if (standardization != null) {
        raw[feature] /= standardization.deviations()[feature];
        if (centred) {
          raw[raw.length - 1] -= raw[feature] * standardization.mean(feature);
        }
      }
      raw[feature] *= preprocessing.scale();
    }
    return raw;
  }

  /** Of +1 for a single margin, and else of each class. */
  public static double[] probabilities(double[] margins) {
    if (margins.length == 1) {
      return new double[] {probability(margins[0])};
    }
    double largest = margins[predictedClass(margins)];
    double[] odds = Arrays.stream(margins).map(margin -> Math.exp(margin - largest)).toArray();
    double sum = Arrays.stream(odds).sum();
    return Arrays.stream(odds).map(each -> each / sum).toArray();
  }

  /** Of +1. */
  public static double probability(double margin) {
    return 1 / (1 + Math.exp(-margin));
  }
}
