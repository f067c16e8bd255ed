package org.blocktrack.validation.theory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.blocktrack.Network;
import org.blocktrack.Solver;
import org.blocktrack.StepConditions;
import org.blocktrack.Steps;
import org.blocktrack.validation.reference.Matrices;

/** Theorem 1's rates, as least-squares slopes of the logarithms of the mean errors on ln(k + Γ). */
record RateCheck(RandomGenerator random) {
  static final double MARGIN = 0.15;
  private static final int FEATURES = 48;
  private static final int PATHS = 10;
  private static final int POINTS = 60;

  /** k + Γ runs over these multiples of Γ. By the first, the start has been forgotten. */
  private static final double FIRST = 4;

  private static final double LAST = 128;

  /** A squared consensus error below this is rounding. */
  private static final double ROUNDING = 1e-26;

  private static final String DISTANCE = "Theorem 1: the squared distance to x* has slope -1";
  private static final String CONSENSUS = "Theorem 1: the squared consensus error has slope -2";

  /** Gives the steps for γ and Γ. */
  interface Rule {
    Steps steps(double gamma, double offset);
  }

  /** The two slopes, and the largest mean consensus error that went into the second. */
  record Fit(double distance, double consensus, double largestConsensus) {
    boolean distanceHolds() {
      return Math.abs(distance + 1) <= MARGIN;
    }

    boolean consensusHolds() {
      return Math.abs(consensus + 2) <= MARGIN;
    }
  }

  List<Finding> check() {
    List<Finding> findings = new ArrayList<>();
    for (boolean shared : List.of(true, false)) {
      for (int b : List.of(1, 4, 16)) {
        findings.addAll(judge("ring", Network.ring(Quadratic.AGENTS), b, shared));
        findings.addAll(judge("path", Network.path(Quadratic.AGENTS), b, shared));
      }
      findings.addAll(judge("complete", Network.complete(Quadratic.AGENTS), 4, shared));
    }
    findings.add(control());
    return findings;
  }

  private List<Finding> judge(String graph, Network network, int b, boolean shared) {
    Quadratic problem = Quadratic.draw(FEATURES, shared, 1, random);
    Fit fit = fit(problem, network, b, Steps::diminishing);
    String setting = graph + ", b = " + b + ", " + problem;
    return List.of(
        Finding.ofKernel(
            DISTANCE, setting, fit.distanceHolds(), fit.distance(), slope(fit.distance())),
        graph.equals("complete")
            ? Finding.ofKernel(
                CONSENSUS,
                setting,
                fit.largestConsensus() <= ROUNDING,
                fit.largestConsensus(),
                String.format(
                    Locale.ROOT,
                    "no slope, as it must be 0; it is at most %.1e",
                    fit.largestConsensus()))
            : Finding.ofKernel(
                CONSENSUS, setting, fit.consensusHolds(), fit.consensus(), slope(fit.consensus())));
  }

  /** Shows on every run that the fit can tell a wrong rule from the right one. */
  private Finding control() {
    Fit fit =
        fit(
            Quadratic.draw(FEATURES, false, 1, random),
            Network.ring(Quadratic.AGENTS),
            4,
            (gamma, offset) -> Steps.of(k -> gamma / Math.sqrt(offset * (k + offset))));
    return Finding.ofKernel(
        "Control: a wrong step rule misses both slopes",
        "steps that fall as 1/sqrt(k)",
        Double.isFinite(fit.distance() + fit.consensus())
            && !fit.distanceHolds()
            && !fit.consensusHolds(),
        fit.distance(),
        slope(fit.distance()) + " and " + slope(fit.consensus()));
  }

  Fit fit(Quadratic problem, Network network, int b, Rule rule) {
    StepConditions conditions = StepConditions.of(Quadratic.MU, Quadratic.L, b, network.rho());
    double gamma = 1.5 * conditions.gammaBound();
    double offset = conditions.leastOffset(gamma);
    long[] iterations =
        IntStream.range(0, POINTS)
            .mapToLong(
                p -> Math.round(offset * (FIRST * Math.pow(LAST / FIRST, p / (POINTS - 1.0)) - 1)))
            .toArray();
    double[] optimum = problem.optimum();
    double[] distance = new double[POINTS];
    double[] consensus = new double[POINTS];
    for (int path = 0; path < PATHS; path++) {
      try (Solver solver =
          problem
              .solver(problem::sample, network, b, problem.around(1, random))
              .steps(rule.steps(gamma, offset))
              .seed(random.nextLong())
              .build()) {
        for (int p = 0; p < POINTS; p++) {
          while (solver.iteration() < iterations[p]) {
            solver.step();
          }
          PathErrors errors = PathErrors.of(PathErrors.stateOf(solver), optimum);
          distance[p] += errors.distance() / PATHS;
          consensus[p] += errors.consensus() / PATHS;
        }
      }
    }
    double[] time = Arrays.stream(iterations).mapToDouble(k -> k + offset).toArray();
    return new Fit(
        logSlope(time, distance),
        logSlope(time, consensus),
        Arrays.stream(consensus).max().orElseThrow());
  }

  private static double logSlope(double[] time, double[] values) {
    double centre = Arrays.stream(time).map(Math::log).average().orElseThrow();
    double[] centred = Arrays.stream(time).map(t -> Math.log(t) - centre).toArray();
    return Matrices.dot(centred, Arrays.stream(values).map(Math::log).toArray())
        / PathErrors.squared(centred);
  }

  private static String slope(double slope) {
    return String.format(Locale.ROOT, "%.3f", slope);
  }
}
