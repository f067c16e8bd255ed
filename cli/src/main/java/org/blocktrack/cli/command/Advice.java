package org.blocktrack.cli.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.blocktrack.Method;
import org.blocktrack.Metrics;
import org.blocktrack.Network;
import org.blocktrack.Solver;
import org.blocktrack.cli.data.input.MessageText;
import org.blocktrack.internal.rule.Definitions;
import org.blocktrack.internal.rule.Feature;

/**
 * What might reach the tolerance sooner. It names nothing that is in use already.
 *
 * @param automatic the method that {@code --method auto} would pick
 */
record Advice(SolverOptions options, Method automatic, Network network) {
  /** A network that mixes more slowly than this holds most methods back. */
  private static final double SLOW_NETWORK = 0.9;

  /** Beyond this objective, the default tolerance asks for more than six digits. */
  private static final double LARGE_OBJECTIVE = 1e3;

  /** For a run that has far to go. */
  String forALongWait(Solver solver) {
    return automaticOptions(solver)
        .filter(_ -> automatic == Method.ACC_VR)
        .map(mend -> "It should be far sooner with " + mend + ".")
        .orElseGet(() -> sentence(solver));
  }

  /** The options that let the solver choose, or empty if it does so already. */
  private Optional<String> automaticOptions(Solver solver) {
    if (solver.method() != automatic) {
      return Optional.of("--method auto" + (options.givesSteps() ? " without --step" : ""));
    }
    return options.givesSteps()
        ? Optional.of("the default steps in place of --step")
        : Optional.empty();
  }

  String sentence(Solver solver) {
    List<String> ideas = new ArrayList<>();
    automaticOptions(solver).ifPresent(ideas::add);

    if (solver.chebyshevRounds() == 0
        && network.rho() > SLOW_NETWORK
        && automatic == Method.ACC_VR
        && Definitions.of(solver.method().id()).takes(Feature.CHEBYSHEV)) {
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
