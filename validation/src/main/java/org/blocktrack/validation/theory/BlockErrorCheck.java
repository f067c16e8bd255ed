package org.blocktrack.validation.theory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.Network;
import org.blocktrack.Objective;
import org.blocktrack.Samples;
import org.blocktrack.Solver;
import org.blocktrack.Steps;
import org.blocktrack.validation.reference.LinearProblem;
import org.blocktrack.validation.reference.Matrices;
import org.blocktrack.validation.reference.RowLoss;

/**
 * Lemma 1, on the error e_i = ∇f_i(x_i, ξ) − b g_i of drawing a block. The step is 0 and the agents
 * agree, so X stands still and the kernel's draws are independent samples at one point.
 */
record BlockErrorCheck(RandomGenerator random) {
  private static final int DRAWS = 10_000;
  private static final int FEATURES = 16;
  private static final int BATCH = 3;
  private static final int M = Quadratic.AGENTS;
  private static final Steps STILL = Steps.of(_ -> 0);
  private static final String MEAN = "Lemma 1(a): the block error has mean 0";
  private static final String VARIANCE =
      "Lemma 1(b): its mean square is (b - 1)(nu^2 + |grad f_i|^2)";

  List<Finding> check() {
    List<Finding> findings = new ArrayList<>(onCallback(4, true));
    findings.addAll(onCallback(16, false));
    findings.addAll(onRows(4));
    return findings;
  }

  private List<Finding> onCallback(int b, boolean shared) {
    Quadratic problem = Quadratic.draw(FEATURES, shared, 0.5, random);
    double[] x = problem.around(1, random)[0];
    double[][] start = Matrices.rows(M, _ -> x);
    RecordingGradient recording = new RecordingGradient(problem, b);
    Moments moments = new Moments();
    RunningMean ofAverage = new RunningMean();
    try (Solver solver =
        problem
            .solver(recording, Network.ring(M), b, start)
            .steps(STILL)
            .seed(random.nextLong())
            .build()) {
      for (int k = 0; k < DRAWS; k++) {
        int now = k;
        double[][] errors =
            Matrices.rows(M, i -> Matrices.plus(recording.sampled(now, i, x), -b, solver.g(i)));
        moments.add(errors);
        ofAverage.add(PathErrors.squared(Matrices.mean(errors)));
        solver.step();
      }
    }
    String setting = problem + ", b = " + b;
    List<Finding> findings =
        moments.findings(
            setting,
            i -> (b - 1) * (problem.nuSquared() + PathErrors.squared(problem.gradient(i, x))));
    // Agents that draw independently come to exactly 1/m of the bound.
    double bound = (b - 1) * (problem.nuSquared() + problem.squaredGradients(start) / M);
    double share = ofAverage.value() / bound;
    findings.add(
        Finding.ofKernel(
            "Lemma 1(c): the mean square of the agents' average error",
            setting,
            ofAverage.errorsFrom(bound / M) <= RunningMean.SURE,
            share,
            String.format(
                Locale.ROOT,
                "%.3f of the bound, where independent draws give %.3f",
                share,
                1.0 / M)));
    return findings;
  }

  /** The built-in objective shows only the block drawn, so here the error is ∇f_i − b g_i. */
  private List<Finding> onRows(int b) {
    int rows = 6 * M;
    int[] owners =
        IntStream.range(0, rows).map(row -> row < 2 * M ? row % M : random.nextInt(M)).toArray();
    LinearProblem problem =
        LinearProblem.of(
            new RowLoss("squared", 1, 0),
            0.1,
            Matrices.rows(rows, _ -> random.doubles(FEATURES, -1, 1).toArray()),
            random.doubles(rows, -1, 1).toArray(),
            owners,
            M);
    double[] x = random.doubles(FEATURES, -1, 1).toArray();
    double[][] exact = Matrices.rows(M, i -> problem.gradient(i, x));
    Objective objective =
        Objective.squared(Samples.dense(problem.features(), problem.labels()), problem.mu())
            .withOwners(owners);
    Moments moments = new Moments();
    try (Solver solver =
        Solver.builder(objective, Network.ring(M))
            .blocks(b)
            .batch(BATCH)
            .start(_ -> x)
            .steps(STILL)
            .seed(random.nextLong())
            .build()) {
      for (int k = 0; k < DRAWS; k++) {
        moments.add(Matrices.rows(M, i -> Matrices.plus(exact[i], -b, solver.g(i))));
        solver.step();
      }
    }
    IntToDoubleFunction nuSquared =
        i ->
            Arrays.stream(problem.rowsOf(i))
                    .mapToDouble(
                        row ->
                            PathErrors.squared(
                                Matrices.minus(problem.gradient(i, x, new int[] {row}), exact[i])))
                    .average()
                    .orElseThrow()
                / BATCH;
    // Measured from the exact gradient, the error also has the batch's own ν².
    return moments.findings(
        "the kernel's own batches, b = " + b,
        i -> b * nuSquared.applyAsDouble(i) + (b - 1) * PathErrors.squared(exact[i]));
  }

  /** The mean of each entry of the errors, and of each agent's squared error. */
  private static final class Moments {
    private final RunningMean[] entries = RunningMean.array(M * FEATURES);
    private final RunningMean[] squares = RunningMean.array(M);

    void add(double[][] errors) {
      for (int i = 0; i < M; i++) {
        squares[i].add(PathErrors.squared(errors[i]));
        for (int c = 0; c < FEATURES; c++) {
          entries[i * FEATURES + c].add(errors[i][c]);
        }
      }
    }

    List<Finding> findings(String setting, IntToDoubleFunction meanSquare) {
      return new ArrayList<>(
          List.of(
              worst(MEAN, setting, Stream.of(entries).mapToDouble(entry -> entry.errorsFrom(0))),
              worst(
                  VARIANCE,
                  setting,
                  IntStream.range(0, M)
                      .mapToDouble(i -> squares[i].errorsFrom(meanSquare.applyAsDouble(i))))));
    }

    private static Finding worst(String claim, String setting, DoubleStream errors) {
      double worst = errors.max().orElseThrow();
      return Finding.ofKernel(
          claim,
          setting,
          worst <= RunningMean.SURE,
          worst,
          String.format(Locale.ROOT, "off by at most %.1f standard errors", worst));
    }
  }
}
