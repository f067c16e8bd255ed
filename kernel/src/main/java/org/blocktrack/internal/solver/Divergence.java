package org.blocktrack.internal.solver;

import java.util.Optional;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.memory.Archive;
import org.blocktrack.internal.objective.Problem;
import org.blocktrack.internal.rule.StepSchedule;

/** Finds out whether a run has diverged, and what is to blame. Its methods are collective. */
public final class Divergence {
  /** So many times what the start or the optimum can explain is divergence. */
  private static final double RUNAWAY = 1e6;

  /** Gradients that have grown so much are worth a pass over the data, to see the objective. */
  private static final double SUSPICIOUS = 1e3;

  /** A host that steps by itself has its gradients watched this often. */
  private static final int WATCH_INTERVAL = 32;

  private final Exchange exchange;
  private final Iteration iteration;
  private final Problem problem;
  private final Monitor monitor;
  private final StepChoice steps;
  private double startMagnitude;
  private double clearedMagnitude;
  private double firstGradient;
  private double recordGradient;
  private double largestLeap = 1;
  private boolean rising;
  private boolean diverged;

  Divergence(
      Exchange exchange, Iteration iteration, Problem problem, Monitor monitor, StepChoice steps) {
    this.exchange = exchange;
    this.iteration = iteration;
    this.problem = problem;
    this.monitor = monitor;
    this.steps = steps;
  }

  void noteStart() {
    clearedMagnitude = 0;
    firstGradient = 0;
    recordGradient = 0;
    largestLeap = 1;
    startMagnitude = exchange.max(iteration.state().magnitude());
  }

  /** Notes the size of the gradients. */
  void watchGradients() {
    double size = monitor.longestGradient();
    if (!(size > recordGradient)) {
      return;
    }
    if (recordGradient == 0) {
      firstGradient = size;
    } else {
      largestLeap = Math.max(largestLeap, size / recordGradient);
    }
    recordGradient = size;
    rising = true;
  }

  boolean hasHappened() {
    if (!diverged) {
      double here = iteration.oracle().overflowed() ? Double.NaN : iteration.state().magnitude();
      double magnitude = exchange.max(here);
      diverged =
          !Double.isFinite(magnitude)
              || magnitude > RUNAWAY * (1 + startMagnitude + problem.radius())
              || runsAway(magnitude);
    }
    return diverged;
  }

  /** Distance alone proves nothing where the optimum may be anywhere. */
  private boolean runsAway(double magnitude) {
    watchGradients();
    boolean hasRisen = rising;
    rising = false;
    if (isHosted()) {
      // A function that is not convex may fall away from the start for a long way.
      return hasRisen
          && isFar(magnitude)
          && gradientsKeptGrowing()
          && (problem.mu() > 0 || isFar(magnitude / RUNAWAY) || monitor.gradientsPointOutward());
    }
    if (magnitude <= 2 * Math.max(startMagnitude, clearedMagnitude)
        || !(isFar(magnitude) || recordGradient > SUSPICIOUS * firstGradient)) {
      return false;
    }
    clearedMagnitude = magnitude;
    // By convexity, the start's objective is above that of 0 by about this much at most.
    double startsExcess = firstGradient * startMagnitude;
    return monitor.gauge().metrics().objective() > RUNAWAY * (problem.valueAtZero() + startsExcess);
  }

  private boolean isHosted() {
    return problem.rows() == 0;
  }

  private boolean isFar(double magnitude) {
    return magnitude > RUNAWAY * (1 + startMagnitude);
  }

  /** One leap does not count: it may be the first draw of a steep block or an unusual sample. */
  private boolean gradientsKeptGrowing() {
    return recordGradient / largestLeap > RUNAWAY * firstGradient;
  }

  /** A rank must not act on its own overflow: the others would wait for it. */
  boolean overflowedAlone() {
    return iteration.oracle().overflowed() && exchange.size() == 1;
  }

  /** After a single step in a process that has no peers. It allocates nothing unless it throws. */
  public void requireNone() {
    long now = iteration.completed();
    boolean watched =
        isHosted()
            && exchange.size() == 1
            && (Long.bitCount(now) <= 1 || now % WATCH_INTERVAL == 0);
    if (watched) {
      watchGradients();
    }
    if (overflowedAlone() || (watched && rising && gradientsKeptGrowing() && hasHappened())) {
      throw new ArithmeticException(message());
    }
  }

  /** What to tell the host after divergence. */
  String message() {
    Optional<String> source = exchange.firstOfAny(problem.fault().or(this::badAnswer));
    if (iteration.completed() == 0) {
      return "The gradient at the start is not finite. "
          + source.orElse("Check the objective, the start and the data's scale.");
    }
    // A right gradient may overflow after too long a step, but is seldom NaN.
    boolean infinite =
        iteration.oracle().badAnswer().filter(bad -> !Double.isNaN(bad.value())).isPresent();
    boolean mayBeTheStep = exchange.any(infinite);
    return source
        .map(
            cause ->
                stopped(cause)
                    + (mayBeTheStep ? " If it is right, the step overshot. " + steps.advice() : ""))
        .orElseGet(() -> "Diverged by iteration " + iteration.completed() + ". " + steps.advice());
  }

  /** What to tell the host when the exact gradient is not finite, though the iterates are. */
  String messageOnExactGradient() {
    return stopped(
        exchange
            .firstOfAny(problem.fault())
            .orElse("The exact objective's gradient is not finite at the agents' mean. Mend it."));
  }

  private String stopped(String cause) {
    return "Stopped at iteration " + iteration.completed() + ". " + cause;
  }

  /** The host's gradient is to blame if the point that it was given was sound. */
  private Optional<String> badAnswer() {
    return iteration
        .oracle()
        .badAnswer()
        .filter(bad -> Double.isFinite(bad.pointNorm()) && !isFar(bad.pointNorm()))
        .filter(_ -> !gradientsKeptGrowing())
        .map(
            bad ->
                "The host's gradient for agent "
                    + bad.agent()
                    + " was "
                    + bad.value()
                    + " in coordinate "
                    + bad.coordinate()
                    + ", at a point of norm "
                    + StepSchedule.brief(bad.pointNorm())
                    + ". Check the code that computes it.");
  }

  void persist(Archive archive) {
    startMagnitude = archive.value(startMagnitude);
  }
}
