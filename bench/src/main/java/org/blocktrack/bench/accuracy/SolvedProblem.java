package org.blocktrack.bench.accuracy;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.blocktrack.Method;
import org.blocktrack.Network;
import org.blocktrack.Objective;
import org.blocktrack.Outcome;
import org.blocktrack.Samples;
import org.blocktrack.Solver;
import org.blocktrack.Stop;
import org.blocktrack.bench.workload.DataCache;
import org.blocktrack.bench.workload.DataSpec;

/** A problem with its optimum, on which runs are measured by their true gap. */
public final class SolvedProblem {
  /** The gradient certifies f* to this, far inside any gap that is asked for. */
  private static final double CERTIFIED = 1e-10;

  private final Samples samples;
  private final boolean logistic;
  private final double mu;
  private final double optimum;

  private SolvedProblem(Samples samples, boolean logistic, double mu) {
    this.samples = samples;
    this.logistic = logistic;
    this.mu = mu;
    try (Solver solver = Solver.builder(objective(), Network.ring(1)).method(Method.AUTO).build()) {
      Outcome outcome = solver.run(1_000_000, CERTIFIED);
      if (outcome.stop() != Stop.CONVERGED) {
        throw new IllegalStateException("The optimum was not found. " + outcome.message());
      }
      optimum = value(solver.mean());
    }
  }

  /** With the logistic loss, or else the squared one. */
  public static SolvedProblem of(DataSpec data, boolean logistic, double mu, DataCache cache) {
    return cache.once(
        List.of(data, logistic, mu),
        SolvedProblem.class,
        () -> new SolvedProblem(cache.samples(data), logistic, mu));
  }

  Objective objective() {
    return logistic ? Objective.logistic(samples, mu) : Objective.squared(samples, mu);
  }

  double mu() {
    return mu;
  }

  Samples samples() {
    return samples;
  }

  double optimum() {
    return optimum;
  }

  /** f − f*, by a plain loop that judges every tool alike. */
  double gap(double[] weights) {
    return value(weights) - optimum;
  }

  private double value(double[] weights) {
    double loss =
        IntStream.range(0, samples.rows())
            .mapToDouble(row -> loss(samples.margin(row, weights), samples.label(row)))
            .sum();
    return loss / samples.rows() + mu / 2 * Arrays.stream(weights).map(w -> w * w).sum();
  }

  private double loss(double margin, double label) {
    return logistic
        ? Math.max(-label * margin, 0) + Math.log1p(Math.exp(-Math.abs(margin)))
        : (margin - label) * (margin - label) / 2;
  }
}
