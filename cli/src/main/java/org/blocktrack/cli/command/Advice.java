package org.blocktrack.cli.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.blocktrack.Ability;
import org.blocktrack.Method;
import org.blocktrack.Metrics;
import org.blocktrack.Solver;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.data.Preprocessing;
import org.blocktrack.model.internal.text.MessageText;

/**
 * What might reach the tolerance sooner. It names nothing that is in use already.
 *
 * @param automatic the method that {@code --method auto} would pick
 */
record Advice(SolverOptions options, Method automatic, Problem problem) {
  /** A network that mixes more slowly than this holds most methods back. */
  private static final double SLOW_NETWORK = 0.9;

  /** Beyond this objective, the default tolerance asks for more than six digits. */
  private static final double LARGE_OBJECTIVE = 1e3;

  private static final double MANY_DELTAS = 30;

  /**
   * Values beyond this are mostly in a column with a large offset, which holds every method back.
   */
  private static final double LARGE_VALUE = 1e3;

  /** What in the features keeps a run from its tolerance, as a mend. */
  static Optional<String> onTheFeatures(Dataset dataset) {
    Dataset.Largest largest = dataset.summary().largest();
    String size = MessageText.brief(largest.magnitude());
    if (largest.wild()) {
      return Optional.of("mending the value of size %s in %s".formatted(size, largest.column()));
    }
    Preprocessing steps = dataset.preprocessing();
    return steps.standardization() == null
            && largest.magnitude() * Math.abs(steps.scale()) > LARGE_VALUE
        ? Optional.of("--standardize, as %s reaches %s".formatted(largest.column(), size))
        : Optional.empty();
  }

  /** Where δ is far below the errors, Huber's loss is all kink, and μ outweighs its slope. */
  static Optional<String> onDelta(Problem problem) {
    double delta = problem.task().loss().delta().orElse(Double.POSITIVE_INFINITY);
    double error = problem.task().baseline().constantLoss() / delta;
    return error > MANY_DELTAS * delta
        ? Optional.of(
            "a larger --huber-delta or a smaller --mu, as both are in the label's units, and the labels lie about %s from their centre"
                .formatted(MessageText.brief(error)))
        : Optional.empty();
  }

  /** For a run that has far to go. */
  String forALongWait(Solver solver) {
    return automaticOptions(solver)
        .filter(_ -> automatic.has(Ability.PLANNED_STEPS) || automatic == Method.NEWTON)
        .map(mend -> "It should be far sooner with " + mend + ".")
        .orElseGet(() -> sentence(solver));
  }

  /** The options that let the solver choose, or empty if it does so already. */
  private Optional<String> automaticOptions(Solver solver) {
    if (solver.method() != automatic && solver.method() != Method.NEWTON) {
      return Optional.of("--method auto" + (options.givesSteps() ? " without --step" : ""));
    }
    return options.givesSteps()
        ? Optional.of("the default steps in place of --step")
        : Optional.empty();
  }

  String sentence(Solver solver) {
    List<String> ideas = new ArrayList<>();
    onTheFeatures(problem.dataset()).ifPresent(ideas::add);
    if (problem.dataset().summary().largest().wild()) {
      return MessageText.suggest(ideas);
    }
    onDelta(problem)
        .map(_ -> "a larger --huber-delta, which is far below the labels' spread")
        .ifPresent(ideas::add);
    automaticOptions(solver).ifPresent(ideas::add);

    if (solver.chebyshevRounds() == 0
        && problem.topology().network().rho() > SLOW_NETWORK
        && automatic.has(Ability.PLANNED_STEPS)
        && solver.method().has(Ability.CHEBYSHEV)) {
      ideas.add("--chebyshev auto, as the network mixes slowly");
    }
    if (!options.givesRelativeTolerance()
        && solver.latestMetrics().map(Metrics::objective).orElse(0.0) > LARGE_OBJECTIVE) {
      ideas.add("--relative-tolerance 1e-6, as the objective is large");
    }
    ideas.add("a wider tolerance");
    return MessageText.suggest(ideas);
  }
}
