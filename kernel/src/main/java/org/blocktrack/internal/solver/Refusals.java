package org.blocktrack.internal.solver;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.engine.DeferredState;
import org.blocktrack.internal.gradient.Estimator;
import org.blocktrack.internal.gradient.Sampling;
import org.blocktrack.internal.graph.Chebyshev;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.objective.LinearObjective;
import org.blocktrack.internal.objective.Problem;
import org.blocktrack.internal.objective.Proximal;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Definitions;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.internal.rule.SteppingMethod;
import org.blocktrack.internal.simd.Direct;

/**
 * Every refusal of settings that do not go together, or do not go with the problem. Where a method
 * cannot do something, it names the methods that can.
 */
public record Refusals(Request request) {
  /** Something that the settings ask of a method, which completes "This method cannot …". */
  private record Demand(String ability, Predicate<Definition> able) {}

  void run() {
    Definition method = request.method();
    Optional<Demand> unmet = unmet().findFirst();
    if (unmet.isPresent()) {
      throw new IllegalArgumentException(
          cannot(unmet.get())
              + ". These can: "
              + Definitions.ids(unmet.get().able)
              + ". The method auto picks one of them.");
    }
    Optional.ofNullable(request.settings().damping()).ifPresent(method::checkDamping);
    Optional.ofNullable(request.settings().steps()).ifPresent(method::checkSteps);
    request.settings().script().checkContacts(request.agents(), method.contactSize());
    Require.that(
        request.hasRows() || request.settings().script().longestBatch() == 0,
        "The host's objective draws its own samples, and a quadratic has none. Script no batches.");
    Require.that(
        request.objective().canSample() || request.batchInForce() == Sampling.ALL,
        "A quadratic has no rows to draw. Leave the batch out, or add withNoise.");
    Require.that(
        !request.hosted() || !request.settings().evenBlocks(),
        "Blocks are evened out by the data, which the host's objective keeps to itself. Give"
            + " blockSizes.");
    Require.that(
        request.settings().chebyshev() == null || request.network().symmetric(),
        "Chebyshev mixing needs one symmetric weight matrix. Use a fixed undirected graph, or leave"
            + " it out.");
    Require.that(
        request.settings().chebyshev() == null || !asksFor(Feature.LINK_FAILURES),
        "Chebyshev mixing needs weights that stay the same, and failing links change them. Leave"
            + " one of the two out.");
    Require.that(
        !asksFor(Feature.HOST_TERM)
            || (request.proximal().isNone() && !request.proximal().free().exist()),
        "The host's proximal map or projection stands for the whole term. Leave out the L1 term,"
            + " the bounds and the free intercept, or put them into it.");
    requireEnoughAgents(request.agents(), request.exchange().size());
    requireRoomOnTheHeap();
  }

  /** For a change of a live solver's problem. Collective. */
  void requireLike(Assembly before) {
    Request old = before.request();
    Require.that(
        request.features() == old.features(),
        "The solver has %s weights, and the new objective %s. Build another solver for it."
            .formatted(old.features(), request.features()));
    Require.that(
        request.hasRows() == old.hasRows()
            && request.hosted() == old.hosted()
            && request.asksAndTells() == old.asksAndTells()
            && request.batchInForce() == old.batchInForce(),
        "The new objective gets its gradients in another way than the solver's. Build another"
            + " solver for it.");
    Require.that(
        request.laidOut().objective().layout().equals(before.layout()),
        "The new objective's weights would lie in another order. Keep softmax's classes, its kind"
            + " of rows and any proximal map, or build another solver.");
    Require.that(
        request.proximal().hosts() == null || before.resolved().sampling().scaling().isNone(),
        "This solver scales its features, which the host's proximal map rules out. Build it with"
            + " that map from the start.");
  }

  public static void requireEnoughAgents(int agents, int ranks) {
    Require.that(
        agents >= ranks,
        "There are "
            + ranks
            + " ranks for "
            + agents
            + " agents. Start fewer ranks, or use more agents.");
  }

  private void requireRoomOnTheHeap() {
    int agents = Math.ceilDiv(request.agents(), request.exchange().size());
    int batch = request.batchInForce();
    int margins = request.objective().layout().classes();
    Estimator estimator = request.method().estimator();
    long heap = Runtime.getRuntime().maxMemory();
    Require.that(
        (double) agents * batch * estimator.heapBytesADraw(margins) < heap / 2.0,
        "Batches of "
            + batch
            + " rows do not fit in the Java heap. Use a smaller batch, or all rows.");
    long bytesARow = estimator.heapBytesARow(margins);
    Require.that(
        heapHolds(bytesARow),
        "%s keeps %s bytes a row on the Java heap, and %s rows do not fit. Raise -Xmx."
            .formatted(request.method().id(), bytesARow, rows()));
  }

  /** So many bytes for each of this process's rows. */
  boolean heapHolds(long bytesARow) {
    return (double) bytesARow * rows() < 0.8 * Runtime.getRuntime().maxMemory();
  }

  private int rows() {
    return request.objective() instanceof LinearObjective linear ? linear.data().count() : 0;
  }

  /** Once it is known how many threads would pay. */
  void requireSharedSamples(int threads) {
    Require.that(
        threads == 1
            || request.objective().rows().stream()
                .flatMap(rows -> rows.segments().stream())
                .allMatch(Direct::isUnconfined),
        "The samples are confined to one thread. Allocate them in Arena.ofShared(), or use one"
            + " thread.");
  }

  /** For default steps, where the host's objective has no known bound on its curvature. */
  IllegalArgumentException lackOfCurvature() {
    return new IllegalArgumentException(
        "Default steps need the objective's curvature. Add withCurvature, or give "
            + (request.method().takes(Feature.DAMPING)
                ? "a damping, and steps for Block-SONATA."
                : "steps."));
  }

  /** For a run with a tolerance. */
  static void requireGapBound(boolean exact, boolean bounded, Proximal term, Problem problem) {
    Require.that(
        bounded || term.hosts() == null,
        "With the host's proximal map or projection, a tolerance needs μ above 0. Raise it, or run"
            + " a fixed number of iterations.");
    Require.that(
        exact,
        "A tolerance needs the exact objective. Add withExact, or run a fixed number of"
            + " iterations.");
    Require.that(
        bounded || !problem.isQuadratic() || problem.rows() > 0,
        "A tolerance needs a sum of the Q_i that is not singular, and this one is singular or too"
            + " large to tell. Raise μ, or run a fixed number of iterations.");
    Require.that(
        bounded || problem.rows() > 0,
        "A tolerance bounds the gap of the host's objective by |∇f|²/2μ, so it needs μ above 0."
            + " Raise μ by withCurvature, or run a fixed number of iterations.");
  }

  /** Whether the deferred engine can run. If it is demanded, it must. */
  boolean mayDefer(Chebyshev chebyshev, boolean demanded) {
    Optional<String> obstacle = obstacleToDeferring(chebyshev);
    Require.that(
        !demanded || obstacle.isEmpty(),
        "The deferred engine cannot be used: "
            + obstacle.orElse("")
            + ". Use the eager or the automatic engine.");
    return obstacle.isEmpty();
  }

  private Optional<String> obstacleToDeferring(Chebyshev chebyshev) {
    if (!request.method().takes(Feature.DEFERRED_ENGINE)) {
      String able = Definitions.ids(method -> method.takes(Feature.DEFERRED_ENGINE));
      return Optional.of("it runs " + able + ", not " + request.method().id());
    }
    if (!request.network().symmetric()) {
      return Optional.of("it needs one symmetric weight matrix");
    }
    if (request.messaging().failures().exist()) {
      return Optional.of("it needs links that never fail");
    }
    if (!chebyshev.isPlain()) {
      return Optional.of("it has no Chebyshev mixing");
    }
    if (request.exchange().size() > 1) {
      return Optional.of(
          "it keeps all agents in one process, so it cannot run over MPI or a transport");
    }
    return request.agents() > DeferredState.MOST_AGENTS
        ? Optional.of("it takes at most " + DeferredState.MOST_AGENTS + " agents")
        : Optional.empty();
  }

  /** Each reason why the method does not fit. */
  List<String> obstacles() {
    boolean lacksEngine =
        Boolean.TRUE.equals(request.settings().deferred())
            && !request.method().takes(Feature.DEFERRED_ENGINE);
    return Stream.concat(
            unmet(), lacksEngine ? Stream.of(demand(Feature.DEFERRED_ENGINE)) : Stream.empty())
        .map(this::cannot)
        .toList();
  }

  private String cannot(Demand demand) {
    return request.method().id() + " cannot " + demand.ability;
  }

  private Stream<Demand> unmet() {
    List<Demand> demands = new ArrayList<>();
    request
        .method()
        .networks()
        .objection(request.network())
        .ifPresent(
            why ->
                demands.add(
                    new Demand(
                        "use this network: " + why,
                        other -> other.networks().objection(request.network()).isEmpty())));
    Stream.of(Feature.values()).filter(this::asksFor).map(Refusals::demand).forEach(demands::add);
    if (!request.hasRows() && request.batchInForce() != Sampling.ALL) {
      demands.add(
          new Demand(
              "use the host's sampled gradients, which have no rows to remember",
              other -> other.takes(Feature.BATCHES) && !other.estimator().remembersRows()));
    }
    if (asksFor(Feature.LINK_FAILURES)
        && !request.network().rounds().stream().allMatch(Links::symmetric)) {
      demands.add(
          new Demand(
              "bear failing links unless the weights are symmetric, as they would not stay doubly"
                  + " stochastic",
              other -> other.takes(Feature.LINK_FAILURES) && other.networks().mayBeUnbalanced()));
    }
    if (request.needsDefaultSteps()
        && request.objective() instanceof LinearObjective linear
        && Double.isInfinite(linear.loss().curvature())) {
      demands.add(
          new Demand(
              "choose its steps for a loss whose curvature has no bound",
              other -> !(other instanceof SteppingMethod)));
    }
    if (request.settings().script().contacts() != null) {
      demands.add(new Demand("take scripted contacts", other -> other.contactSize() > 0));
    }
    return demands.stream().filter(demand -> !demand.able.test(request.method()));
  }

  private static Demand demand(Feature feature) {
    return new Demand(feature.ability(), method -> method.takes(feature));
  }

  private boolean asksFor(Feature feature) {
    return switch (feature) {
      case BLOCKS ->
          request.settings().evenBlocks()
              || (request.settings().blocks() != null && request.settings().blocks().count() > 1);
      case PROXIMAL_TERM -> !request.proximal().isNone();
      case HOST_TERM -> request.proximal().hosts() != null;
      case DAMPING -> request.settings().damping() != null;
      case MIXING_ROUNDS -> request.settings().mixingRounds() > 1;
      case STEPS -> request.settings().steps() != null;
      case BATCHES -> request.batchInForce() != Sampling.ALL;
      case HOST_OBJECTIVE -> !request.hasRows();
      case ASK_AND_TELL -> request.asksAndTells();
      case MPI -> request.exchange().size() > 1;
      case LINK_FAILURES -> request.messaging().failures().exist();
      case MESSAGE_LOSS -> request.messaging().losses().exist();
      case COMPRESSION -> request.messaging().compressor() != null;
      case CONSENSUS_STEP -> request.messaging().consensusStep() > 0;
      case LOCAL_STEPS ->
          request.messaging().localSteps() > 0 || request.settings().script().exchanges() != null;
      case CHEBYSHEV -> request.settings().chebyshev() != null;
      // The solver decides on these, and the engine has a refusal of its own.
      case SCALING, DEFERRED_ENGINE -> false;
    };
  }
}
