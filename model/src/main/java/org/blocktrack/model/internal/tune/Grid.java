package org.blocktrack.model.internal.tune;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.blocktrack.GradientPass;
import org.blocktrack.Objective;
import org.blocktrack.Precision;
import org.blocktrack.Ranks;
import org.blocktrack.Samples;
import org.blocktrack.model.internal.fit.Task;
import org.blocktrack.model.internal.text.BadInputException;

/**
 * The strengths to try: from one that leaves nothing of the features, down in equal ratios.
 * Collective.
 */
final class Grid {
  private static final int POINTS = 50;
  private static final int PROBES = 4;

  private Grid() {}

  static double[] of(Task task, boolean ofL1, Ranks ranks) {
    double rows = task.dataset().summary().weight();
    // Rounding must not take the first λ below the one that keeps every weight at 0.
    double top =
        ofL1 ? 1.005 * steepest(task, ranks) : 10 * task.baseline().curvature() * spread(task);
    double ratio =
        !ofL1
            ? 1e-6 / Math.max(1, rows)
            : task.dataset().summary().rows() < task.dataset().samples().features() ? 1e-2 : 1e-4;
    BadInputException.unless(
        top * ratio > 0 && Double.isFinite(top),
        "the features and labels do not vary together, so there is nothing to tune; check them, or"
            + " give --grid");
    return IntStream.range(0, POINTS)
        .mapToDouble(point -> top * Math.pow(ratio, point / (POINTS - 1.0)))
        .map(value -> Double.parseDouble(String.format(Locale.ROOT, "%.2e", value)))
        .toArray();
  }

  /** The largest slope along a penalised weight, where those are all 0. */
  private static double steepest(Task task, Ranks ranks) {
    Samples samples = task.dataset().samples();
    int width = samples.features();
    int outputs = task.dataset().preprocessing().outputs();
    double[] weights =
        IntStream.range(0, samples.rows())
            .mapToDouble(task.baseline().shares()::weightOf)
            .toArray();
    double own = Arrays.stream(weights).sum();
    double share = own / ranks.sum(own)[0];
    double[] slopes = new double[task.weights()];
    try (Arena arena = Arena.ofShared()) {
      MemorySegment x = arena.allocate(JAVA_DOUBLE, slopes.length);
      MemorySegment g = arena.allocate(JAVA_DOUBLE, slopes.length);
      double[] constants = task.baseline().constantMargins(outputs);
      for (int c = 0; task.penalty().freeIntercept() && c < outputs; c++) {
        x.setAtIndex(JAVA_DOUBLE, (c + 1L) * width - 1, constants[c]);
      }
      if (own > 0) {
        Objective losses = task.loss().objective(samples, outputs, 0).withRowWeights(weights);
        try (GradientPass pass = GradientPass.over(losses, 1, Precision.DOUBLE, x, g)) {
          pass.apply();
        }
      }
      Arrays.setAll(
          slopes, j -> task.penalty().spares(j, width) ? 0 : share * g.getAtIndex(JAVA_DOUBLE, j));
    }
    return Arrays.stream(ranks.sum(slopes)).map(Math::abs).max().orElseThrow();
  }

  /**
   * About the sum of the features' variances, or without a free intercept of their mean squares,
   * from the margins of random signs.
   */
  private static double spread(Task task) {
    Samples samples = task.dataset().samples();
    var random = new SplittableRandom(1);
    double[] signs =
        random
            .ints((long) PROBES * samples.features(), 0, 2)
            .mapToDouble(bit -> 2 * bit - 1)
            .toArray();
    double[] centres =
        task.penalty().freeIntercept()
            ? task.baseline().shares().means(PROBES, 1, row -> samples.margins(row, signs))
            : new double[PROBES];
    double[] squares =
        task.baseline()
            .shares()
            .means(
                PROBES,
                1,
                row -> {
                  double[] margins = samples.margins(row, signs);
                  Arrays.setAll(
                      margins, k -> (margins[k] - centres[k]) * (margins[k] - centres[k]));
                  return margins;
                });
    // Any offset is in the first margin.
    return Arrays.stream(squares).skip(1).average().orElseThrow();
  }
}
