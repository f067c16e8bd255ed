package org.blocktrack.internal.graph;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/** The breadth-first tree from agent 0 of a connected, undirected graph. */
public record SpanningTree(int[] parents, int[] depths) {
  public static SpanningTree of(Links links) {
    int[] parents = new int[links.agents()];
    int[] depths = new int[links.agents()];
    Arrays.fill(depths, 1, depths.length, -1);
    for (Deque<Integer> open = new ArrayDeque<>(List.of(0)); !open.isEmpty(); ) {
      int parent = open.remove();
      for (int link = links.start()[parent]; link < links.start()[parent + 1]; link++) {
        int child = links.source()[link];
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

  public Links links() {
    return Weighting.metropolis(
        parents.length,
        IntStream.range(1, parents.length)
            .mapToObj(child -> new int[] {parents[child], child})
            .toArray(int[][]::new));
  }
}
