package org.blocktrack.internal.graph;

import java.util.List;
import java.util.Optional;

/** The widest kind of network that a method can use. */
public enum NetworkKind {
  SYMMETRIC,
  UNDIRECTED,
  DOUBLY_STOCHASTIC,
  DIRECTED,
  DIRECTED_VARYING;

  public boolean mayVary() {
    return this == DOUBLY_STOCHASTIC || this == DIRECTED_VARYING;
  }

  public boolean mayBeUnbalanced() {
    return this == DIRECTED || this == DIRECTED_VARYING;
  }

  /** Why this network will not do, if it will not. */
  public Optional<String> objection(Topology network) {
    List<Links> rounds = network.rounds();
    if (rounds.size() > 1 && !mayVary()) {
      return Optional.of("it needs a fixed network, and this one varies in time");
    }
    if (mayBeUnbalanced()) {
      return Optional.empty();
    }
    return rounds
        .getFirst()
        .oneWayLink()
        .filter(_ -> !mayVary())
        .map(link -> "it needs an undirected network, and here " + link)
        .or(
            () ->
                rounds.stream()
                    .flatMap(links -> links.imbalance().stream())
                    .findFirst()
                    .map(sum -> "it needs doubly stochastic weights, but " + sum))
        .or(
            () ->
                Optional.of("it needs symmetric weights, and these are not")
                    .filter(_ -> this == SYMMETRIC && !network.symmetric()));
  }
}
