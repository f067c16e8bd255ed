package org.blocktrack.internal.solver;

import java.util.Optional;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.engine.Costs;
import org.blocktrack.internal.engine.DeferredState;
import org.blocktrack.internal.gradient.Sampling;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.objective.Problem;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Definitions;
import org.blocktrack.internal.rule.Feature;
import org.jspecify.annotations.Nullable;

/**
 * The blocks, the batch and the engine that a solver uses, with the defaults filled in.
 *
 * @param blocks those that the method draws or sends
 * @param stepNanos the rough time of an iteration over all ranks
 */
public record ResolvedSettings(
    Blocks blocks, Sampling sampling, boolean deferred, double stepNanos) {

  /** The engine wanted is null if either will do. */
  static ResolvedSettings of(Settings settings, Problem problem, @Nullable Boolean deferredWanted) {
    Definition method = settings.method();
    int features = settings.features();
    Blocks whole = Blocks.even(features, 1);
    Blocks blocks = settings.blocks();
    if (blocks == null) {
      blocks =
          method.takes(Feature.BLOCKS)
              ? Blocks.even(features, (int) Math.max(1, Math.round(Math.sqrt(features) / 2)))
              : whole;
    }
    settings.script().checkBlocks(settings.agents(), blocks.count());
    int batch = settings.batchInForce();
    Sampling sampling =
        new Sampling(method.estimate(), method.estimate().inBlocks() ? blocks : whole, batch);

    Element element = settings.precision();
    Links links = settings.network().rounds().getFirst();
    boolean insists = Boolean.TRUE.equals(deferredWanted);
    Optional<String> obstacle = obstacleToDeferring(settings);
    Require.that(
        !insists || obstacle.isEmpty(),
        "The deferred engine cannot be used: "
            + obstacle.orElse("")
            + ". Use the eager or the automatic engine.");
    double eager = method.mixingNanos(links, features, element);
    double deferred =
        obstacle.isPresent() || Boolean.FALSE.equals(deferredWanted)
            ? Double.POSITIVE_INFINITY
            : Costs.deferred(
                links, settings.network().spectrum().rho(), blocks, problem.reads(batch), element);
    boolean defer = insists || deferred < eager;
    double gradient =
        problem.gradientNanos(batch) + 3 * Costs.pass(sampling.blocks().longest(), element);
    return new ResolvedSettings(
        blocks,
        sampling,
        defer,
        (defer ? deferred : eager) + method.gradients(settings.agents()) * gradient);
  }

  private static Optional<String> obstacleToDeferring(Settings settings) {
    if (!settings.method().takes(Feature.DEFERRED_ENGINE)) {
      String able = Definitions.ids(method -> method.takes(Feature.DEFERRED_ENGINE));
      return Optional.of("it runs " + able + ", not " + settings.method().id());
    }
    if (!settings.network().symmetric()) {
      return Optional.of("it needs one symmetric weight matrix");
    }
    if (settings.exchange().size() > 1) {
      return Optional.of("it keeps all agents in one process, so it cannot run over MPI");
    }
    return settings.agents() > DeferredState.MOST_AGENTS
        ? Optional.of("it takes at most " + DeferredState.MOST_AGENTS + " agents")
        : Optional.empty();
  }
}
