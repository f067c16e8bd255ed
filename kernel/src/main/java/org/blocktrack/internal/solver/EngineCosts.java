package org.blocktrack.internal.solver;

import java.util.Optional;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.engine.Costs;
import org.blocktrack.internal.engine.DeferredState;
import org.blocktrack.internal.graph.Chebyshev;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.objective.Problem;
import org.blocktrack.internal.rule.Definitions;
import org.blocktrack.internal.rule.Feature;
import org.jspecify.annotations.Nullable;

/** The rough time of an iteration on each engine, for any blocks. */
record EngineCosts(
    Settings settings, Problem problem, Chebyshev chebyshev, @Nullable Boolean deferredWanted) {
  /** A default number of blocks may make an iteration this much dearer than many blocks would. */
  private static final double SLACK = 1.25;

  EngineCosts {
    Optional<String> obstacle = obstacleToDeferring(settings, chebyshev);
    Require.that(
        !Boolean.TRUE.equals(deferredWanted) || obstacle.isEmpty(),
        "The deferred engine cannot be used: "
            + obstacle.orElse("")
            + ". Use the eager or the automatic engine.");
    deferredWanted = obstacle.isPresent() ? Boolean.FALSE : deferredWanted;
  }

  private static Optional<String> obstacleToDeferring(Settings settings, Chebyshev chebyshev) {
    if (!settings.method().takes(Feature.DEFERRED_ENGINE)) {
      String able = Definitions.ids(method -> method.takes(Feature.DEFERRED_ENGINE));
      return Optional.of("it runs " + able + ", not " + settings.method().id());
    }
    if (!settings.network().symmetric()) {
      return Optional.of("it needs one symmetric weight matrix");
    }
    if (settings.messaging().failures().exist()) {
      return Optional.of("it needs links that never fail");
    }
    if (!chebyshev.isPlain()) {
      return Optional.of("it has no Chebyshev mixing");
    }
    if (settings.exchange().size() > 1) {
      return Optional.of(
          "it keeps all agents in one process, so it cannot run over MPI or a transport");
    }
    return settings.agents() > DeferredState.MOST_AGENTS
        ? Optional.of("it takes at most " + DeferredState.MOST_AGENTS + " agents")
        : Optional.empty();
  }

  boolean defers(Blocks blocks) {
    return deferredWanted != null ? deferredWanted : deferredNanos(blocks) < eagerNanos();
  }

  /** Without the gradients. */
  double mixingNanos(Blocks blocks) {
    return defers(blocks) ? deferredNanos(blocks) : eagerNanos();
  }

  double stepNanos(Blocks blocks) {
    int length = settings.method().estimate().inBlocks() ? blocks.longest() : settings.features();
    double gradient =
        problem.gradientNanos(settings.batchInForce())
            + 3 * Costs.pass(length, settings.precision());
    return mixingNanos(blocks) + settings.method().gradients(settings.agents()) * gradient;
  }

  /**
   * The smoothness of the whole is at most the sum of its blocks', so more blocks never need fewer
   * iterations. They pay only while they make an iteration cheaper.
   */
  Blocks fewestThatPay(Blocks many) {
    for (int count = 2; count < many.count(); count *= 2) {
      Blocks few = Blocks.even(settings.features(), count);
      if (stepNanos(few) <= SLACK * stepNanos(many)) {
        return few;
      }
    }
    return many;
  }

  private double eagerNanos() {
    return settings
        .method()
        .mixingNanos(links(), settings.features(), settings.precision(), chebyshev.rounds());
  }

  private double deferredNanos(Blocks blocks) {
    return Costs.deferred(
        links(),
        settings.network().spectrum().rho(),
        blocks,
        problem.reads(settings.batchInForce()),
        settings.precision());
  }

  private Links links() {
    return settings.network().rounds().getFirst();
  }
}
