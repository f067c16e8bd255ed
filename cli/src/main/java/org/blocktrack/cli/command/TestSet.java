package org.blocktrack.cli.command;

import java.util.Map;
import org.blocktrack.cli.data.Dataset;

/** Test rows, scored by accuracy or by mean squared error. */
record TestSet(Dataset rows, boolean classify) implements AutoCloseable {
  /** Puts the model's score in the JSON, and returns it in words. */
  String score(double[] weights, Map<String, Object> json) {
    double score = classify ? rows.accuracy(weights) : rows.meanSquaredError(weights);
    json.put(classify ? "testAccuracy" : "testMeanSquaredError", score);
    return classify
        ? "accuracy " + RunResult.percent(score)
        : "mean squared error " + RunResult.brief(score);
  }

  @Override
  public void close() {
    rows.close();
  }
}
