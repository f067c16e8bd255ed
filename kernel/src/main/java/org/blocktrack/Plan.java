package org.blocktrack;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.engine.Costs;
import org.blocktrack.internal.engine.DeferredState;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.gradient.LinearOracle;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.method.Proximal;
import org.blocktrack.internal.method.Recipe;

/**
 * A builder's settings, checked against each other and with the defaults filled in.
 *
 * @param blocks the blocks that the method draws or sends
 * @param gradientBlocks the same if gradients come in blocks, else one block
 * @param batch 0 for exact gradients
 * @param stepNanos the rough time of an iteration over all ranks
 */
record Plan(
    Method method,
    Recipe recipe,
    Blocks blocks,
    Blocks gradientBlocks,
    int batch,
    Engine engine,
    Element element,
    Script script,
    double stepNanos) {
  private static final int DEFAULT_BATCH = 100;

  static Plan of(SolverBuilder settings, Source.Problem problem, Engine wanted) {
    Method method = settings.method;
    Recipe recipe = method.recipe();
    int features = settings.objective.source().features();
    int agents = settings.network.agents();
    Blocks whole = Blocks.even(features, 1);
    Blocks blocks = settings.blocks;
    if (blocks == null) {
      blocks =
          method.usesBlocks()
              ? Blocks.even(features, (int) Math.max(1, Math.round(Math.sqrt(features) / 2)))
              : whole;
    }
    settings.script.check(method, agents, blocks.count());
    int batch = batch(settings);
    Element element = settings.precision.element();
    Links links = settings.network.rounds().getFirst();
    double eager =
        recipe.gossip() ? 5 * Costs.pass(features, element) : Costs.eager(links, features, element);
    Optional<String> obstacle = obstacleToDeferring(settings);
    Require.that(
        wanted != Engine.DEFERRED || obstacle.isEmpty(),
        "The deferred engine cannot be used: "
            + obstacle.orElse("")
            + ". Use the eager or the automatic engine.");
    double deferred =
        obstacle.isPresent() || wanted == Engine.EAGER
            ? Double.POSITIVE_INFINITY
            : Costs.deferred(links, settings.network.rho(), blocks, problem.reads(batch), element);
    boolean defer = wanted == Engine.DEFERRED || deferred < eager;
    Blocks gradientBlocks = recipe.gradientBlocks() ? blocks : whole;
    double gradient =
        problem.gradientNanos(batch) + 3 * Costs.pass(gradientBlocks.longest(), element);
    double gradients =
        recipe.gossip() ? 2 : recipe.update() == Recipe.Update.LOCAL_SOLVE ? 10.0 * agents : agents;
    return new Plan(
        method,
        recipe,
        blocks,
        gradientBlocks,
        batch,
        defer ? Engine.DEFERRED : Engine.EAGER,
        element,
        settings.script,
        (defer ? deferred : eager) + gradients * gradient);
  }

  private static int batch(SolverBuilder settings) {
    if (settings.script.longestBatch() > 0) {
      return settings.script.longestBatch();
    }
    if (settings.batch != null) {
      return settings.batch;
    }
    return settings.method.recipe().estimate() == Recipe.Estimate.EXACT
        ? LinearOracle.ALL
        : DEFAULT_BATCH;
  }

  /** Refuses what the method cannot do, naming the methods that can. */
  static void checkMethod(SolverBuilder settings) {
    Method method = settings.method;
    List<Links> rounds = settings.network.rounds();
    method
        .recipe()
        .weights()
        .objection(rounds)
        .ifPresent(
            why ->
                method.requireFor(
                    "use this network: " + why,
                    other -> other.recipe().weights().objection(rounds).isEmpty()));
    Predicate<Method> notDane = other -> other != Method.NETWORK_DANE;
    if (settings.blocks != null && settings.blocks.count() > 1) {
      method.requireFor("work in blocks", Method::usesBlocks);
    }
    if (!settings.objective.proximal().equals(Proximal.NONE)) {
      method.requireFor("take an L1 term or a box", other -> other == Method.BLOCK_SONATA);
    }
    if (settings.damping != null) {
      method.requireFor("take a damping", other -> other.recipe().damped());
      Require.that(
          settings.damping > 0 || method == Method.NETWORK_DANE,
          "Block-SONATA's damping must be positive.");
    }
    if (settings.mixingRounds > 1) {
      method.requireFor("mix several times an iteration", notDane.negate());
    }
    if (settings.steps != null) {
      method.requireFor("take steps: it has a damping instead", notDane);
      Require.that(
          method != Method.BLOCK_SONATA || settings.steps.at(0) <= 1,
          "Block-SONATA's step is a fraction, at most 1. Lower the damping to move further.");
    }
    if (batch(settings) != LinearOracle.ALL) {
      method.requireFor("use sampled batches", notDane);
    }
    if (settings.objective.source() instanceof HostSource host) {
      method.requireFor(
          "use the host's objective, which has no rows to remember",
          other -> other != Method.S_DIGING);
      if (host.callback() == null) {
        method.requireFor(
            "use ask and tell, as it needs gradients on demand",
            notDane.and(other -> other != Method.S_DIGING));
      }
      Require.that(
          settings.script.longestBatch() == 0,
          "The host's objective draws its own samples. Script no batches.");
    }
    if (settings.exchange.size() > 1) {
      method.requireFor(
          "run over MPI: it wakes one agent at a time", other -> !other.recipe().gossip());
      Require.that(
          settings.network.agents() >= settings.exchange.size(),
          "There are "
              + settings.exchange.size()
              + " ranks for "
              + settings.network.agents()
              + " agents. Start fewer ranks, or use more agents.");
    }
  }

  private static Optional<String> obstacleToDeferring(SolverBuilder settings) {
    if (settings.method.recipe().update() != Recipe.Update.STEP_THEN_MIX) {
      return Optional.of("it runs drbsgt, drbsgt-memory and dsgt, not " + settings.method.id());
    }
    if (!settings.network.symmetric()) {
      return Optional.of("it needs one symmetric weight matrix");
    }
    if (settings.exchange.size() > 1) {
      return Optional.of("it keeps all agents in one process, so it cannot run over MPI");
    }
    return settings.network.agents() > DeferredState.MOST_AGENTS
        ? Optional.of("it takes at most " + DeferredState.MOST_AGENTS + " agents")
        : Optional.empty();
  }

  /** About the memory that this process needs, with what metrics and default steps take. */
  double bytes(SolverBuilder settings, int threads) {
    int features = settings.objective.source().features();
    int agents = Math.ceilDiv(settings.network.agents(), settings.exchange.size());
    boolean saga = recipe.estimate() == Recipe.Estimate.SAGA;
    Require.that(
        (double) agents * batch * (saga ? 12 : 4) < Runtime.getRuntime().maxMemory() / 2.0,
        "Batches of "
            + batch
            + " rows do not fit in the Java heap. Use a smaller batch, or all rows.");
    Rows data = settings.objective.source() instanceof LinearSource linear ? linear.data() : null;
    boolean expands = engine == Engine.DEFERRED && data != null && !data.sparse();
    int matrices =
        2 + (saga || recipe.estimate() == Recipe.Estimate.BLOCK_MEMORY ? 1 : 0) + (expands ? 1 : 0);
    double rows =
        (double) agents * matrices
            + 2.0 * heardRows(settings)
            + (recipe.update() == Recipe.Update.LOCAL_SOLVE ? 27 : 1);
    double doubles =
        (settings.steps == null ? Math.max(3.0, 2.0 * threads) : 3.0) * features
            + (saga && data != null ? data.count() : 0);
    return element.bytes() * (rows * features + 2.0 * agents * gradientBlocks.longest())
        + Double.BYTES * doubles;
  }

  /** The other ranks' agents of whose rows this one keeps copies. */
  private long heardRows(SolverBuilder settings) {
    Exchange exchange = settings.exchange;
    int first = exchange.firstAgent(exchange.rank(), settings.network.agents());
    int end = exchange.firstAgent(exchange.rank() + 1, settings.network.agents());
    return settings.network.rounds().stream()
        .filter(links -> recipe.pushSum() || !links.uniform())
        .flatMapToInt(
            links -> Arrays.stream(links.source(), links.start()[first], links.start()[end]))
        .filter(source -> source < first || source >= end)
        .distinct()
        .count();
  }
}
