package org.blocktrack.cli.model;

import java.nio.file.Path;
import java.util.Arrays;
import org.blocktrack.cli.data.Preprocessing;
import org.blocktrack.cli.data.Standardization;

/**
 * A trained linear model with all that is needed to apply it to another file.
 *
 * @param loss {@code logistic} or {@code squared}
 * @param weights on the preprocessed features, the intercept's last
 */
public record Model(String loss, double mu, Preprocessing preprocessing, double[] weights) {
  public static final String LOGISTIC = "logistic";
  public static final String SQUARED = "squared";

  public Model {
    if (!loss.equals(LOGISTIC) && !loss.equals(SQUARED)) {
      throw new IllegalArgumentException("the loss is neither logistic nor squared");
    }
    if (loss.equals(LOGISTIC) && preprocessing.labels() == null) {
      throw new IllegalArgumentException("a logistic model needs a label mapping");
    }
    if (weights.length != preprocessing.width()) {
      throw new IllegalArgumentException(
          "there are %s weights for %s features".formatted(weights.length, preprocessing.width()));
    }
    if (!Arrays.stream(weights).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException("a weight is not finite");
    }
  }

  public static Model read(Path path) {
    return ModelFile.read(path);
  }

  public void write(Path path) {
    AtomicFile.write(path, out -> ModelFile.write(this, out));
  }

  /** Exports a model that LIBLINEAR applies to the raw features, with indices from 1. */
  public void writeLiblinear(Path path) {
    AtomicFile.write(path, out -> Exports.liblinear(this, out));
  }

  /** Exports {@link #rawWeights}. */
  public void writeNpy(Path path) {
    AtomicFile.write(path, out -> Exports.npy(rawWeights(), out));
  }

  /**
   * The weights on the features as a file holds them, with the scaling folded in. A last element
   * holds the constant term if there is an intercept or the features were centred.
   */
  public double[] rawWeights() {
    int features = preprocessing.features();
    Standardization standardization = preprocessing.standardization();
    boolean constant =
        preprocessing.intercept() || (standardization != null && standardization.centers());
    double[] raw = Arrays.copyOf(weights, features + (constant ? 1 : 0));
    for (int feature = 0; feature < features; feature++) {
      if (standardization != null) {
        raw[feature] /= standardization.deviations()[feature];
        if (standardization.centers()) {
          raw[features] -= raw[feature] * standardization.mean(feature);
        }
      }
      raw[feature] *= preprocessing.scale();
    }
    return raw;
  }
}
