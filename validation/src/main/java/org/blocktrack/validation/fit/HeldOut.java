package org.blocktrack.validation.fit;

import org.blocktrack.validation.data.Dataset;

/** Test rows, scored by accuracy or by mean squared error. */
record HeldOut(Dataset rows, boolean classify) implements AutoCloseable {
  double score(double[] weights) {
    return classify ? rows.accuracy(weights) : rows.meanSquaredError(weights);
  }

  String jsonKey() {
    return classify ? "testAccuracy" : "testMeanSquaredError";
  }

  String describe(double score) {
    return classify
        ? "accuracy " + Result.percent(score)
        : "mean squared error " + Result.brief(score);
  }

  @Override
  public void close() {
    rows.close();
  }
}
