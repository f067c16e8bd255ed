package org.blocktrack.bench.accuracy;

import java.util.Locale;
import org.blocktrack.Method;
import org.blocktrack.Network;
import org.blocktrack.Objective;
import org.blocktrack.Precision;
import org.blocktrack.Samples;
import org.blocktrack.Solver;
import org.blocktrack.SolverBuilder;

/**
 * A way to solve with five agents on a ring and default steps.
 *
 * @param batch 0 for all rows
 */
public record SolverSettings(Method method, int blocks, int batch, Precision precision) {
  Solver build(Samples samples, double mu, int threads) {
    SolverBuilder builder =
        Solver.builder(Objective.logistic(samples, mu), Network.ring(5))
            .method(method)
            .blocks(blocks)
            .precision(precision)
            .threads(threads);
    return (batch == 0 ? builder.fullBatch() : builder.batch(batch)).build();
  }

  String describe() {
    String rows = batch == 0 ? "all rows" : "batch " + batch;
    return method.id() + ", " + rows + ", " + precision.name().toLowerCase(Locale.ROOT);
  }
}
