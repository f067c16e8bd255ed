package org.blocktrack.internal.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the agents that cannot reach each other. */
public final class Connectivity {
  private static final int MOST_LISTED = 8;

  private Connectivity() {}

  /** Why information does not flow between every two agents over these rounds, if it does not. */
  public static Optional<String> fault(List<Links> rounds) {
    int agents = rounds.getFirst().agents();
    List<int[]> pull = arcs(rounds, Links::pull);
    List<int[]> push = arcs(rounds, Links::push);
    List<int[]> either = Stream.concat(pull.stream(), push.stream()).toList();
    return components(Weighting.metropolis(agents, either.toArray(int[][]::new)))
        .or(() -> deadEnd(agents, pull))
        .or(() -> deadEnd(agents, push));
  }

  private static List<int[]> arcs(List<Links> rounds, Function<Links, double[]> weights) {
    return rounds.stream().flatMap(links -> Edges.weighted(links, weights.apply(links))).toList();
  }

  private static Optional<String> components(Links undirected) {
    boolean[] seen = new boolean[undirected.agents()];
    List<String> found = new ArrayList<>();
    for (int first = 0; first < seen.length; first++) {
      if (!seen[first]) {
        found.add(visit(undirected, first, seen) + " with agent " + first);
      }
    }
    if (found.size() == 1) {
      return Optional.empty();
    }
    String listed = found.stream().limit(MOST_LISTED).collect(Collectors.joining(", "));
    return Optional.of(
        "The graph is disconnected: it has "
            + found.size()
            + " components, of size "
            + listed
            + (found.size() > MOST_LISTED ? ", …" : "")
            + ". Add edges that join them.");
  }

  private static Optional<String> deadEnd(int agents, List<int[]> arcs) {
    for (boolean reversed : new boolean[] {false, true}) {
      int[][] turned =
          arcs.stream()
              .map(arc -> reversed ? new int[] {arc[1], arc[0]} : arc)
              .toArray(int[][]::new);
      boolean[] seen = new boolean[agents];
      visit(Weighting.byDegree(agents, turned), 0, seen);
      for (int i = 0; i < agents; i++) {
        if (!seen[i]) {
          return Optional.of(
              "The graph is not strongly connected: no path leads from agent "
                  + (reversed ? 0 : i)
                  + " to agent "
                  + (reversed ? i : 0)
                  + ". Add an arc that makes one.");
        }
      }
    }
    return Optional.empty();
  }

  /** Marks and counts the agents from which {@code first} hears, at any remove. */
  private static int visit(Links links, int first, boolean[] seen) {
    Deque<Integer> open = new ArrayDeque<>(List.of(first));
    seen[first] = true;
    int count = 0;
    for (; !open.isEmpty(); count++) {
      int i = open.pop();
      for (int e = links.start()[i]; e < links.start()[i + 1]; e++) {
        if (!seen[links.source()[e]]) {
          seen[links.source()[e]] = true;
          open.push(links.source()[e]);
        }
      }
    }
    return count;
  }
}
