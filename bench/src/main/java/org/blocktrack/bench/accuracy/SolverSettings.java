package org.blocktrack.bench.accuracy;

import java.util.Locale;
import org.blocktrack.Method;
import org.blocktrack.Precision;
import org.blocktrack.Solver;
import org.blocktrack.SolverBuilder;
import org.blocktrack.Steps;

/**
 * A way to solve in float, with five agents on a ring and the rows dealt out in turn.
 *
 * @param blocks 1 for DSGT, and else DRBSGT's
 * @param first the first step, in factors of √2 above the default one
 * @param late the same for the steps late in the run
 */
public record SolverSettings(int blocks, int batch, int first, int late) {

  /** The builder has the steps worked out, so that a run does not pay for its tuning. */
  SolverBuilder builder(SolvedProblem solved) {
    SolverBuilder builder =
        solved
            .builder(/* byLabel= */ false)
            .method(blocks == 1 ? Method.DSGT : Method.DRBSGT)
            .blocks(blocks)
            .batch(batch)
            .precision(Precision.FLOAT);
    if (blocks > 1) {
      builder.evenBlocks();
    }
    try (Solver defaults = builder.build()) {
      double start = defaults.steps().at(0);
      double offset = 1 / (start / defaults.steps().at(1) - 1);
      double gamma = start * offset * factor(late);
      return builder.steps(Steps.diminishing(gamma, gamma / (start * factor(first))));
    }
  }

  private static double factor(int halfPowers) {
    return Math.pow(2, halfPowers / 2.0);
  }

  SolverSettings withSteps(int otherFirst, int otherLate) {
    return new SolverSettings(blocks, batch, otherFirst, otherLate);
  }

  String describe() {
    return String.format(
        Locale.ROOT,
        "b %d, batch %d, first step ×%.3g, late steps ×%.3g",
        blocks,
        batch,
        factor(first),
        factor(late));
  }
}
