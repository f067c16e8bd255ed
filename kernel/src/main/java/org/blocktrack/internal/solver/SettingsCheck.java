package org.blocktrack.internal.solver;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.gradient.Sampling;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Definitions;
import org.blocktrack.internal.rule.Feature;

/** Refuses what a method cannot do, naming the methods that can. */
record SettingsCheck(Settings settings) {
  /** Something that the settings ask of a method, which completes "This method cannot …". */
  private record Demand(String ability, Predicate<Definition> able) {}

  void run() {
    Definition method = settings.method();
    Optional<Demand> unmet = unmet().findFirst();
    if (unmet.isPresent()) {
      throw new IllegalArgumentException(
          cannot(unmet.get())
              + ". These can: "
              + Definitions.ids(unmet.get().able)
              + ". The method auto picks one of them.");
    }
    Optional.ofNullable(settings.damping()).ifPresent(method::checkDamping);
    Optional.ofNullable(settings.steps()).ifPresent(method::checkSteps);
    settings.script().checkContacts(settings.agents(), method.contactSize());
    Require.that(
        !settings.hosted() || settings.script().longestBatch() == 0,
        "The host's objective draws its own samples. Script no batches.");
    Require.that(
        !settings.hosted() || !settings.evenBlocks(),
        "Blocks are evened out by the data, which the host's objective keeps to itself. Give"
            + " blockSizes.");
    Require.that(
        settings.chebyshev() == null || settings.network().symmetric(),
        "Chebyshev mixing needs one symmetric weight matrix. Use a fixed undirected graph, or leave"
            + " it out.");
    Require.that(
        settings.chebyshev() == null || !asksFor(Feature.LINK_FAILURES),
        "Chebyshev mixing needs weights that stay the same, and failing links change them. Leave"
            + " one of the two out.");
    Ranks.requireEnoughAgents(settings.agents(), settings.exchange().size());
  }

  /** Each reason why the method does not fit. */
  List<String> obstacles() {
    boolean lacksEngine =
        Boolean.TRUE.equals(settings.deferred())
            && !settings.method().takes(Feature.DEFERRED_ENGINE);
    return Stream.concat(
            unmet(), lacksEngine ? Stream.of(demand(Feature.DEFERRED_ENGINE)) : Stream.empty())
        .map(this::cannot)
        .toList();
  }

  private String cannot(Demand demand) {
    return settings.method().id() + " cannot " + demand.ability;
  }

  private Stream<Demand> unmet() {
    List<Demand> demands = new ArrayList<>();
    settings
        .method()
        .networks()
        .objection(settings.network())
        .ifPresent(
            why ->
                demands.add(
                    new Demand(
                        "use this network: " + why,
                        other -> other.networks().objection(settings.network()).isEmpty())));
    Stream.of(Feature.values())
        .filter(this::asksFor)
        .map(SettingsCheck::demand)
        .forEach(demands::add);
    if (settings.hosted() && settings.batchInForce() != Sampling.ALL) {
      demands.add(
          new Demand(
              "use the host's sampled gradients, which have no rows to remember",
              other -> other.takes(Feature.BATCHES) && !other.estimate().remembersRows()));
    }
    if (asksFor(Feature.LINK_FAILURES)
        && !settings.network().rounds().stream().allMatch(Links::symmetric)) {
      demands.add(
          new Demand(
              "bear failing links unless the weights are symmetric, as they would not stay doubly"
                  + " stochastic",
              other -> other.takes(Feature.LINK_FAILURES) && other.networks().mayBeUnbalanced()));
    }
    if (settings.script().contacts() != null) {
      demands.add(new Demand("take scripted contacts", other -> other.contactSize() > 0));
    }
    return demands.stream().filter(demand -> !demand.able.test(settings.method()));
  }

  private static Demand demand(Feature feature) {
    return new Demand(feature.ability(), method -> method.takes(feature));
  }

  private boolean asksFor(Feature feature) {
    return switch (feature) {
      case BLOCKS ->
          settings.evenBlocks() || (settings.blocks() != null && settings.blocks().count() > 1);
      case PROXIMAL_TERM -> !settings.proximal().isNone();
      case DAMPING -> settings.damping() != null;
      case MIXING_ROUNDS -> settings.mixingRounds() > 1;
      case STEPS -> settings.steps() != null;
      case BATCHES -> settings.batchInForce() != Sampling.ALL;
      case HOST_OBJECTIVE -> settings.hosted();
      case ASK_AND_TELL -> settings.asksAndTells();
      case MPI -> settings.exchange().size() > 1;
      case LINK_FAILURES -> settings.messaging().failures().exist();
      case MESSAGE_LOSS -> settings.messaging().losses().exist();
      case COMPRESSION -> settings.messaging().compressor() != null;
      case CONSENSUS_STEP -> settings.messaging().consensusStep() > 0;
      case LOCAL_STEPS ->
          settings.messaging().localSteps() > 0 || settings.script().exchanges() != null;
      case CHEBYSHEV -> settings.chebyshev() != null;
      // The solver decides on these, and the engine has a refusal of its own.
      case SCALING, DEFERRED_ENGINE -> false;
    };
  }
}
