package org.blocktrack.model.internal.tune;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.blocktrack.GradientPass;
import org.blocktrack.Objective;
import org.blocktrack.Precision;
import org.blocktrack.Ranks;
import org.blocktrack.Samples;
import org.blocktrack.model.internal.fit.RowShares;
import org.blocktrack.model.internal.fit.Task;
import org.blocktrack.model.internal.text.BadInputException;

/**
 * The strengths to try: from one that leaves nothing of the features, down in equal ratios.
 * Collective.
 */
final class Grid {
  private static final int POINTS = 50;
  private static final int PROBES = 4;

  /** Units are compared on about so many rows, and only among so many features. */
  private static final int SAMPLED = 256;

  private static final double UNLIKE_VARIANCES = 1e6;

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
    return Arrays.stream(squares(task, signs, 1, task.penalty().freeIntercept()))
        .average()
        .orElseThrow();
  }

  /**
   * Whether the features' units differ so much that the strengths may end before the smaller
   * features count.
   */
  static boolean unitsDiffer(Task task) {
    Samples samples = task.dataset().samples();
    int n = samples.features();
    if (n > SAMPLED || task.dataset().preprocessing().standardization() != null) {
      return false;
    }
    // The first probe is 0, and the others each pick one feature.
    double[] probes = new double[(n + 1) * n];
    IntStream.range(0, n).forEach(j -> probes[(j + 1) * n + j] = 1);
    double[] variances = squares(task, probes, 1 + samples.rows() / SAMPLED, true);
    DoubleSummaryStatistics range =
        Arrays.stream(variances).filter(variance -> variance > 0).summaryStatistics();
    return range.getMax() > UNLIKE_VARIANCES * range.getMin();
  }

  /** The mean squares of the margins of all probes but the first, which would hold any offset. */
  private static double[] squares(Task task, double[] probes, int stride, boolean centred) {
    Samples samples = task.dataset().samples();
    RowShares shares = task.baseline().shares();
    int count = probes.length / samples.features();
    double[] centres =
        centred
            ? shares.means(count, stride, row -> samples.margins(row, probes))
            : new double[count];
    double[] squares =
        shares.means(
            count,
            stride,
            row -> {
              double[] margins = samples.margins(row, probes);
              Arrays.setAll(margins, k -> (margins[k] - centres[k]) * (margins[k] - centres[k]));
              return margins;
            });
    // A constant's mean is off by rounding.
    return IntStream.range(1, count)
        .mapToDouble(k -> squares[k] > 1e-24 * centres[k] * centres[k] ? squares[k] : 0)
        .toArray();
  }
}
