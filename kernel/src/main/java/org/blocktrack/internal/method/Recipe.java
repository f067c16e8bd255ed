package org.blocktrack.internal.method;

import java.util.List;
import java.util.Optional;
import org.blocktrack.internal.graph.Links;

/** A method as a choice of parts. */
public record Recipe(Update update, Estimate estimate, Weights weights) {
  /** How X and Y move. */
  public enum Update {
    STEP_THEN_MIX,
    MIX_THEN_STEP,
    MIX_TRACKER_LAST,
    UNTRACKED,
    PUSH_SUM,
    PROXIMAL_PUSH_SUM,
    PAIR_GOSSIP,
    PUSH_PULL_GOSSIP,
    LOCAL_SOLVE
  }

  /** What G is. */
  public enum Estimate {
    BLOCK,
    BLOCK_MEMORY,
    SAMPLED,
    SAGA,
    EXACT
  }

  /** The widest kind of network that the method can use. */
  public enum Weights {
    UNDIRECTED(false),
    DOUBLY_STOCHASTIC(true),
    DIRECTED(false),
    DIRECTED_VARYING(true);

    private final boolean mayVary;

    Weights(boolean mayVary) {
      this.mayVary = mayVary;
    }

    /** Why these rounds will not do, if they will not. */
    public Optional<String> objection(List<Links> rounds) {
      if (rounds.size() > 1 && !mayVary) {
        return Optional.of("it needs a fixed network, and this one varies in time");
      }
      if (this == DIRECTED || this == DIRECTED_VARYING) {
        return Optional.empty();
      }
      return rounds
          .getFirst()
          .oneWayLink()
          .filter(_ -> this == UNDIRECTED)
          .map(link -> "it needs an undirected network, and here " + link)
          .or(
              () ->
                  rounds.stream()
                      .flatMap(links -> links.imbalance().stream())
                      .findFirst()
                      .map(sum -> "it needs doubly stochastic weights, but " + sum));
    }
  }

  public boolean gradientBlocks() {
    return estimate == Estimate.BLOCK || estimate == Estimate.BLOCK_MEMORY;
  }

  public boolean pushSum() {
    return update == Update.PUSH_SUM || update == Update.PROXIMAL_PUSH_SUM;
  }

  public boolean gossip() {
    return update == Update.PAIR_GOSSIP || update == Update.PUSH_PULL_GOSSIP;
  }

  public boolean damped() {
    return update == Update.LOCAL_SOLVE || update == Update.PROXIMAL_PUSH_SUM;
  }
}
