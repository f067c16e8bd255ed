package org.blocktrack.model.internal.data;

/**
 * The training set's mean and deviation of each feature, after scaling.
 *
 * @param means empty if features are not centred
 */
public record Standardization(double[] means, double[] deviations) {
  public boolean centers() {
    return means.length > 0;
  }

  public double mean(int feature) {
    return centers() ? means[feature] : 0;
  }
}
