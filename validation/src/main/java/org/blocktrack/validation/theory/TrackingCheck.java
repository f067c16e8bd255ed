package org.blocktrack.validation.theory;

import java.util.List;
import java.util.Locale;
import java.util.random.RandomGenerator;
import org.blocktrack.Engine;
import org.blocktrack.Network;
import org.blocktrack.Solver;
import org.blocktrack.Steps;
import org.blocktrack.validation.reference.Matrices;
import org.blocktrack.validation.reference.State;

/** Lemma 5: the tracking identity of part (a), and the bound of part (g). */
record TrackingCheck(RandomGenerator random) {
  private static final int BLOCKS = 4;
  private static final int FEATURES = 16;
  private static final int ITERATIONS = 2000;
  private static final int POINTS = 100;
  private static final double ROUNDING = 1e-11;
  private static final int M = Quadratic.AGENTS;

  List<Finding> check() {
    return List.of(identity(Engine.EAGER), identity(Engine.DEFERRED), bound(true), bound(false));
  }

  /**
   * bȳ = G(X, ξ) − ē says that ȳ is the mean of the masked gradients, which are worked out here.
   */
  private Finding identity(Engine engine) {
    Quadratic problem = Quadratic.draw(FEATURES, false, 1, random);
    RecordingGradient recording = new RecordingGradient(problem, BLOCKS);
    double worst = 0;
    try (Solver solver =
        problem
            .solver(recording, Network.path(M), BLOCKS, problem.around(1, random))
            .engine(engine)
            .steps(Steps.diminishing(10, 100))
            .seed(random.nextLong())
            .build()) {
      for (int k = 0; k < ITERATIONS; k++) {
        int now = k;
        State state = PathErrors.stateOf(solver);
        double[][] masked = Matrices.rows(M, i -> recording.masked(now, i, state.x()[i]));
        worst =
            Math.max(
                worst,
                Math.sqrt(PathErrors.squared(Matrices.mean(Matrices.minus(state.y(), masked)))));
        solver.step();
      }
    }
    return Finding.ofKernel(
        "Lemma 5(a): the mean tracker is the mean block gradient",
        engine.name().toLowerCase(Locale.ROOT) + " engine",
        worst <= ROUNDING,
        worst,
        String.format(Locale.ROOT, "off by at most %.1e in %d iterations", worst, ITERATIONS));
  }

  /**
   * A statement about f alone, so no run and no kernel comes into it. The first point is X = 1x*.
   */
  private Finding bound(boolean shared) {
    Quadratic problem = Quadratic.draw(FEATURES, shared, 0, random);
    String claim = "Lemma 5(g): |G(X)|^2 is bounded by the distance and the consensus error";
    for (int point = 0; point < POINTS; point++) {
      double[][] x = problem.around((double) point / POINTS, random);
      PathErrors errors = PathErrors.of(new State(x, x), problem.optimum());
      double left = problem.squaredGradients(x);
      double right = 2 * Quadratic.L * Quadratic.L * (errors.consensus() + M * errors.distance());
      if (left > right + ROUNDING) {
        return new Finding(
            claim,
            problem.toString(),
            Finding.Status.PAPER_FAILS,
            left - right,
            String.format(
                Locale.ROOT,
                "%.3g against a bound of %.3g%s",
                left,
                right,
                point == 0 ? ", with every agent at x*" : ""));
      }
    }
    return new Finding(
        claim, problem.toString(), Finding.Status.HOLDS, 0, "at each of " + POINTS + " points");
  }
}
