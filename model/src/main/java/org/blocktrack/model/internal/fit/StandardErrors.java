package org.blocktrack.model.internal.fit;

import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.blocktrack.Metrics;
import org.blocktrack.Solver;

/**
 * The standard errors of an unpenalised model's weights on the raw features.
 *
 * @param byClass laid out as {@link FittedModel#rawWeights} are
 * @param spread that of an estimate's error over its standard error
 */
record StandardErrors(double[][] byClass, ContinuousDistribution spread) {
  /** Collective. The rows must outnumber the weights that are determined. */
  static StandardErrors of(
      Task task, Solver solver, Metrics metrics, boolean robust, int determined) {
    double rows = task.dataset().summary().weight();
    boolean squared = task.loss().id().equals("squared");
    double factor = squared && !robust ? 2 * metrics.objective() / (rows - determined) : 1 / rows;
    double[][] covariance = solver.covariance(robust);
    // The raw weights are a linear map T of the solver's, so this makes the diagonal of TCTᵀ.
    double[][][] mapped =
        Stream.of(covariance).map(row -> task.model(row).rawWeights()).toArray(double[][][]::new);
    double[][] errors = new double[mapped[0].length][mapped[0][0].length];
    for (int c = 0; c < errors.length; c++) {
      for (int term = 0; term < errors[c].length; term++) {
        double[] column = new double[mapped.length];
        for (int row = 0; row < column.length; row++) {
          column[row] = mapped[row][c][term];
        }
        errors[c][term] = Math.sqrt(factor * task.model(column).rawWeights()[c][term]);
      }
    }
    return new StandardErrors(
        errors, squared ? TDistribution.of(rows - determined) : NormalDistribution.of(0, 1));
  }
}
