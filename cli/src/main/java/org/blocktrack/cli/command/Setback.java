package org.blocktrack.cli.command;

import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import org.blocktrack.Method;
import org.blocktrack.Metrics;
import org.blocktrack.Solver;
import org.blocktrack.cli.data.input.MessageText;
import org.jspecify.annotations.Nullable;

/** A run that has ended above an objective that it had measured. */
record Setback(Metrics best, Metrics last, boolean fails) {
  /** A noisy method wanders, so only a rise by this share of the objective is worth a word. */
  private static final double FAR = 0.1;

  /** The share of an objective that is within the rounding of its sum. */
  private static final double ROUNDING = 1e-12;

  /**
   * A method that plans its own steps is held to the tolerance.
   *
   * @param resumed the metrics of the checkpoint, if there was one
   */
  static Optional<Setback> of(
      Runner runner, Solver solver, Method asked, RunResult result, @Nullable Metrics resumed) {
    Tolerance tolerance =
        runner.tolerance().isNone() ? Tolerance.byDefault(runner.problem()) : runner.tolerance();
    boolean planned = asked == Method.AUTO || runner.options().plansSteps(solver);
    double share = planned ? ROUNDING : FAR;
    return Stream.concat(solver.bestMetrics().stream(), Stream.ofNullable(resumed))
        .min(Comparator.comparingDouble(Metrics::objective))
        .filter(_ -> result.leavesAModel())
        .filter(
            best ->
                result.metrics().objective() - best.objective()
                    > Math.max(
                        tolerance.applyAsDouble(result.metrics().objective()),
                        share * Math.abs(best.objective())))
        .map(best -> new Setback(best, result.metrics(), planned));
  }

  String message() {
    return "the run ended worse than it had been: its objective is %s, and was %s at iteration %s. Try more --iterations, or --iterations %s for the better model."
        .formatted(
            MessageText.digits(last.objective(), 9),
            MessageText.digits(best.objective(), 9),
            best.iteration(),
            best.iteration());
  }
}
