package org.blocktrack.bench.accuracy;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.blocktrack.LossFunction;
import org.blocktrack.Method;
import org.blocktrack.Network;
import org.blocktrack.Objective;
import org.blocktrack.Outcome;
import org.blocktrack.Samples;
import org.blocktrack.Solver;
import org.blocktrack.SolverBuilder;
import org.blocktrack.Stop;
import org.blocktrack.bench.workload.DataCache;
import org.blocktrack.bench.workload.DataSpec;

/** A problem with its optimum, on which runs are measured by their true gap. */
public final class SolvedProblem {
  private static final int AGENTS = 5;

  /** The gradient certifies f* to this, far inside any gap that is asked for. */
  private static final double CERTIFIED = 1e-10;

  /** What is minimised over the rows. */
  public record Terms(String loss, double mu, double l1, boolean freeIntercept) {}

  private final Samples samples;
  private final Terms terms;
  private final LossFunction loss;
  private final double optimum;

  private SolvedProblem(Samples samples, Terms terms) {
    this.samples = samples;
    this.terms = terms;
    loss = LossFunction.of(terms.loss);
    try (Solver solver = Solver.builder(objective(), Network.ring(1)).method(Method.AUTO).build()) {
      Outcome outcome = solver.run(1_000_000, CERTIFIED);
      if (outcome.stop() != Stop.CONVERGED) {
        throw new IllegalStateException("The optimum was not found. " + outcome.message());
      }
      optimum = value(solver.mean());
    }
  }

  public static SolvedProblem of(DataSpec data, Terms terms, DataCache cache) {
    return cache.once(
        List.of(data, terms),
        SolvedProblem.class,
        () -> new SolvedProblem(cache.samples(data), terms));
  }

  /** With the logistic loss, or else the squared one. */
  public static SolvedProblem of(DataSpec data, boolean logistic, double mu, DataCache cache) {
    return of(data, new Terms(logistic ? "logistic" : "squared", mu, 0, false), cache);
  }

  Objective objective() {
    Objective smooth = loss.objective(samples, 1, terms.mu);
    return (terms.freeIntercept ? smooth.withFreeIntercept() : smooth).withL1(terms.l1);
  }

  /** Five agents on a ring, with the rows sorted by label or else dealt out in turn. */
  SolverBuilder builder(boolean byLabel) {
    int[] owners = IntStream.range(0, samples.rows()).map(row -> row % AGENTS).toArray();
    if (byLabel) {
      List<Integer> sorted =
          IntStream.range(0, owners.length)
              .boxed()
              .sorted(Comparator.comparingDouble(samples::label))
              .toList();
      for (int place = 0; place < owners.length; place++) {
        owners[sorted.get(place)] = (int) ((long) place * AGENTS / owners.length);
      }
    }
    return Solver.builder(objective().withOwners(owners), Network.ring(AGENTS));
  }

  double mu() {
    return terms.mu;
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
    double losses =
        IntStream.range(0, samples.rows())
            .mapToDouble(row -> loss.value(samples.margins(row, weights), samples.label(row)))
            .sum();
    double penalty =
        IntStream.range(0, weights.length - (terms.freeIntercept ? 1 : 0))
            .mapToDouble(
                j -> terms.mu / 2 * weights[j] * weights[j] + terms.l1 * Math.abs(weights[j]))
            .sum();
    return losses / samples.rows() + penalty;
  }
}
