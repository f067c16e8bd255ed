package org.blocktrack.internal.graph;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A breadth-first tree from agent 0 of a network in which every agent can reach every other. */
public record SpanningTree(int[] parents, int[] depths) {
  /** Each agent hears its children, over the links of any round. */
  public static SpanningTree toRoot(List<Links> rounds) {
    return of(rounds, 1);
  }

  /** Each agent hears its parent. In an undirected network, it is the same tree. */
  public static SpanningTree fromRoot(List<Links> rounds) {
    return of(rounds, 0);
  }

  /** The parent is this end of an arc, which runs from its end 0 to its end 1. */
  private static SpanningTree of(List<Links> rounds, int parentsEnd) {
    int agents = rounds.getFirst().agents();
    int[][] candidates =
        Edges.grouped(
            agents,
            rounds.stream()
                .flatMap(links -> Stream.of(Edges.of(links, false)))
                .map(arc -> new int[] {arc[parentsEnd], arc[1 - parentsEnd]}));
    int[] parents = new int[agents];
    int[] depths = new int[agents];
    Arrays.fill(depths, 1, depths.length, -1);
    for (Deque<Integer> open = new ArrayDeque<>(List.of(0)); !open.isEmpty(); ) {
      int parent = open.remove();
      for (int child : candidates[parent]) {
        if (depths[child] < 0) {
          parents[child] = parent;
          depths[child] = depths[parent] + 1;
          open.add(child);
        }
      }
    }
    return new SpanningTree(parents, depths);
  }

  public int height() {
    return Arrays.stream(depths).max().orElseThrow();
  }

  /** Of each agent, ascending. */
  public int[][] children() {
    return Edges.grouped(
        parents.length,
        IntStream.range(1, parents.length).mapToObj(child -> new int[] {parents[child], child}));
  }
}
