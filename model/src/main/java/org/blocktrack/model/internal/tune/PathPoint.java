package org.blocktrack.model.internal.tune;

import java.util.Arrays;
import java.util.Map;

/**
 * One pair of strengths on a path.
 *
 * @param nonzeros of the penalised weights, in the fit to all rows
 * @param largest some of those weights, by their place in the model
 * @param heldOutLoss the mean over the folds of each one's mean loss
 * @param error the standard error of that mean
 */
public record PathPoint(
    double mu,
    double l1,
    long nonzeros,
    Map<Integer, Double> largest,
    double heldOutLoss,
    double error) {
  PathPoint scored(double[] losses) {
    double mean = Arrays.stream(losses).average().orElseThrow();
    double squares = Arrays.stream(losses).map(loss -> (loss - mean) * (loss - mean)).sum();
    return new PathPoint(
        mu, l1, nonzeros, largest, mean, Math.sqrt(squares / (losses.length - 1) / losses.length));
  }
}
