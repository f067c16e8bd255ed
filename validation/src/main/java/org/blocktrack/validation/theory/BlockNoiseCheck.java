package org.blocktrack.validation.theory;

import java.util.List;
import java.util.Locale;
import java.util.random.RandomGenerator;
import org.blocktrack.Method;
import org.blocktrack.Network;
import org.blocktrack.Solver;
import org.blocktrack.StepConditions;
import org.blocktrack.Steps;

/**
 * With exact gradients ν is 0, and Proposition 1 promises that a small constant step reaches x*.
 * Among unlike agents the choice of block is a noise of its own, which block memory removes.
 */
record BlockNoiseCheck(RandomGenerator random) {
  private static final int BLOCKS = 4;
  private static final int FEATURES = 16;
  private static final int ITERATIONS = 30_000;

  /** A squared error below this is rounding. */
  private static final double ROUNDING = 1e-20;

  private static final double AGREEMENT = 1e-11;
  private static final String CLAIM = "A small constant step with exact gradients reaches x*";

  List<Finding> check() {
    Quadratic unlike = Quadratic.draw(FEATURES, false, 0, random);
    return List.of(
        run(Method.DRBSGT, BLOCKS, Quadratic.draw(FEATURES, true, 0, random)),
        run(Method.DRBSGT, 1, unlike),
        run(Method.DRBSGT, BLOCKS, unlike),
        run(Method.DRBSGT_MEMORY, BLOCKS, unlike));
  }

  private Finding run(Method method, int b, Quadratic problem) {
    Network ring = Network.ring(Quadratic.AGENTS);
    // The first step that Theorem 1 allows, kept for ever.
    Steps steps =
        Steps.constant(firstStep(StepConditions.of(Quadratic.MU, Quadratic.L, b, ring.rho())));
    double[][] start = problem.around(1, random);
    RecordingGradient recording = new RecordingGradient(problem, b);
    try (Solver solver =
        problem
            .solver(recording, ring, b, start)
            .method(method)
            .steps(steps)
            .seed(random.nextLong())
            .build()) {
      double halfway = squaredError(solver, ITERATIONS / 2, problem);
      double last = squaredError(solver, ITERATIONS, problem);
      String setting = method.id() + ", b = " + b + ", " + problem;
      String detail =
          String.format(
              Locale.ROOT,
              "|X - 1x*|^2 is %.1e at k = %d and %.1e at k = %d",
              halfway,
              ITERATIONS / 2,
              last,
              ITERATIONS);
      if (last > ROUNDING
          && method == Method.DRBSGT
          && PathErrors.stateOf(solver).differenceFrom(recording.replay(ring, start, steps))
              <= AGREEMENT) {
        return new Finding(
            CLAIM, setting, Finding.Status.PAPER_FAILS, last, detail + ", in the reference too");
      }
      return Finding.ofKernel(CLAIM, setting, last <= ROUNDING, last, detail);
    }
  }

  private static double firstStep(StepConditions conditions) {
    return conditions.gammaBound() / conditions.leastOffset(conditions.gammaBound());
  }

  private static double squaredError(Solver solver, int iteration, Quadratic problem) {
    while (solver.iteration() < iteration) {
      solver.step();
    }
    PathErrors errors = PathErrors.of(PathErrors.stateOf(solver), problem.optimum());
    return Quadratic.AGENTS * errors.distance() + errors.consensus();
  }
}
