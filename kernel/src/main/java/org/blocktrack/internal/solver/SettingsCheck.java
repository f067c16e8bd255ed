package org.blocktrack.internal.solver;

import java.util.Optional;
import java.util.function.Predicate;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.gradient.Sampling;
import org.blocktrack.internal.objective.HostObjective;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Definitions;
import org.blocktrack.internal.rule.Feature;

/** Refuses what a method cannot do, naming the methods that can. */
record SettingsCheck(Settings settings) {
  void run() {
    Definition method = settings.method();
    method
        .networks()
        .objection(settings.network())
        .ifPresent(
            why ->
                require(
                    "use this network: " + why,
                    other -> other.networks().objection(settings.network()).isEmpty()));
    requireIf(settings.blocks() != null && settings.blocks().count() > 1, Feature.BLOCKS);
    requireIf(!settings.proximal().isNone(), Feature.PROXIMAL_TERM);
    requireIf(settings.damping() != null, Feature.DAMPING);
    Optional.ofNullable(settings.damping()).ifPresent(method::checkDamping);
    requireIf(settings.mixingRounds() > 1, Feature.MIXING_ROUNDS);
    requireIf(settings.steps() != null, Feature.STEPS);
    Optional.ofNullable(settings.steps()).ifPresent(method::checkSteps);
    requireIf(settings.batchInForce() != Sampling.ALL, Feature.BATCHES);
    if (settings.objective() instanceof HostObjective) {
      requireIf(true, Feature.HOST_OBJECTIVE);
      requireIf(settings.asksAndTells(), Feature.ASK_AND_TELL);
      Require.that(
          settings.script().longestBatch() == 0,
          "The host's objective draws its own samples. Script no batches.");
    }
    int ranks = settings.exchange().size();
    requireIf(ranks > 1, Feature.MPI);
    Require.that(
        settings.agents() >= ranks,
        "There are "
            + ranks
            + " ranks for "
            + settings.agents()
            + " agents. Start fewer ranks, or use more agents.");
    if (settings.script().contacts() != null) {
      require("take scripted contacts", other -> other.contactSize() > 0);
      settings.script().checkContacts(settings.agents(), method.contactSize());
    }
  }

  private void requireIf(boolean asked, Feature feature) {
    if (asked) {
      require(feature.ability(), other -> other.takes(feature));
    }
  }

  private void require(String ability, Predicate<Definition> able) {
    if (!able.test(settings.method())) {
      throw new IllegalArgumentException(
          settings.method().id()
              + " cannot "
              + ability
              + ". These can: "
              + Definitions.ids(able)
              + ".");
    }
  }
}
