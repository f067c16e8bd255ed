package org.blocktrack.validation.theory;

import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.blocktrack.Network;
import org.blocktrack.Solver;
import org.blocktrack.StepConditions;
import org.blocktrack.Steps;

/**
 * Proposition 1's three recursions, with means over sample paths for the expectations. The
 * reference repeats every path, so a bound that fails can be told from a kernel that does.
 */
record RecursionCheck(RandomGenerator random) {
  private static final int PATHS = 200;
  private static final int ITERATIONS = 40;
  private static final int FEATURES = 8;
  private static final double AGREEMENT = 1e-11;

  /** A squared error below this is rounding. */
  private static final double ROUNDING = 1e-24;

  List<Finding> check() {
    Network ring = Network.ring(Quadratic.AGENTS);
    Network path = Network.path(Quadratic.AGENTS);
    return Stream.of(
            run("ring", ring, 4, Quadratic.draw(FEATURES, true, 0.5, random), 1),
            run("path", path, 4, Quadratic.draw(FEATURES, true, 0, random), 1),
            run("path", path, 1, Quadratic.draw(FEATURES, false, 0.5, random), 1),
            run("ring", ring, 1, Quadratic.draw(FEATURES, false, 0, random), 0),
            run("path", path, 4, Quadratic.draw(FEATURES, false, 0.5, random), 1),
            run("ring", ring, 4, Quadratic.draw(FEATURES, false, 0, random), 0))
        .flatMap(List::stream)
        .toList();
  }

  private List<Finding> run(
      String graph, Network network, int b, Quadratic problem, double distance) {
    double[][] start = problem.around(distance, random);
    double[] optimum = problem.optimum();
    double gamma =
        Math.min(0.1, StepConditions.of(Quadratic.MU, Quadratic.L, b, network.rho()).largestStep());
    Steps steps = Steps.constant(gamma);
    PropositionBounds proposition = PropositionBounds.of(problem, network, b);
    List<Recursion> recursions =
        List.of(
            new Recursion(
                "Proposition 1(a): the recursion for the distance to x*", PathErrors::distance),
            new Recursion(
                "Proposition 1(b): the recursion for the consensus error", PathErrors::consensus),
            new Recursion(
                "Proposition 1(c): the recursion for the trackers' spread", PathErrors::tracking));
    double fromReference = 0;
    for (int path = 0; path < PATHS; path++) {
      RecordingGradient recording = new RecordingGradient(problem, b);
      try (Solver solver =
          problem
              .solver(recording, network, b, start)
              .steps(steps)
              .seed(random.nextLong())
              .build()) {
        PathErrors errors = PathErrors.of(PathErrors.stateOf(solver), optimum);
        for (int k = 0; k < ITERATIONS; k++) {
          PathErrors bounds = proposition.bounds(errors, gamma);
          solver.step();
          errors = PathErrors.of(PathErrors.stateOf(solver), optimum);
          for (Recursion recursion : recursions) {
            recursion.add(k, errors, bounds);
          }
        }
        fromReference =
            Math.max(
                fromReference,
                PathErrors.stateOf(solver).differenceFrom(recording.replay(network, start, steps)));
      }
    }
    String setting = graph + ", b = " + b + ", " + problem + (distance == 0 ? ", from x*" : "");
    double difference = fromReference;
    return recursions.stream().map(recursion -> recursion.judge(setting, difference)).toList();
  }

  /** One error against its bound, at each iteration. */
  private static final class Recursion {
    private final String claim;
    private final ToDoubleFunction<PathErrors> part;
    private final RunningMean[] error = RunningMean.array(ITERATIONS);
    private final RunningMean[] bound = RunningMean.array(ITERATIONS);
    private final RunningMean[] excess = RunningMean.array(ITERATIONS);

    Recursion(String claim, ToDoubleFunction<PathErrors> part) {
      this.claim = claim;
      this.part = part;
    }

    void add(int k, PathErrors errors, PathErrors bounds) {
      error[k].add(part.applyAsDouble(errors));
      bound[k].add(part.applyAsDouble(bounds));
      excess[k].add(part.applyAsDouble(errors) - part.applyAsDouble(bounds));
    }

    Finding judge(String setting, double fromReference) {
      if (fromReference > AGREEMENT) {
        return Finding.ofKernel(
            claim,
            setting,
            false,
            fromReference,
            String.format(
                Locale.ROOT,
                "the kernel is %.1e from the reference on these paths",
                fromReference));
      }
      double ratio = 0;
      for (int k = 0; k < ITERATIONS; k++) {
        if (excess[k].value() > RunningMean.SURE * excess[k].error() + ROUNDING) {
          return new Finding(
              claim,
              setting,
              Finding.Status.PAPER_FAILS,
              excess[k].value(),
              String.format(
                  Locale.ROOT,
                  "at k = %d it is %.3g against a bound of %.3g, in the reference too",
                  k + 1,
                  error[k].value(),
                  bound[k].value()));
        }
        ratio = Math.max(ratio, error[k].value() / (bound[k].value() + ROUNDING));
      }
      return Finding.ofKernel(
          claim,
          setting,
          true,
          ratio,
          String.format(Locale.ROOT, "at most %.3f of the bound", ratio));
    }
  }
}
