package org.blocktrack.internal.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The edges of the named graphs. Repeats and self-loops are left for {@link Weighting} to drop. */
public final class Edges {
  /** The most agents on a graph whose edges grow as m². */
  private static final int MOST_DENSE_AGENTS = 4096;

  private Edges() {}

  public static int[][] ring(int agents) {
    return each(0, agents, i -> (i + 1) % agents);
  }

  public static int[][] path(int agents) {
    return each(1, agents, i -> i - 1);
  }

  public static int[][] star(int agents) {
    return each(1, agents, _ -> 0);
  }

  /** Rows of ⌈√m⌉ agents; the last may be short. */
  public static int[][] grid(int agents) {
    int width = (int) Math.ceil(Math.sqrt(agents));
    return Stream.of(
            each(0, agents, i -> i % width == 0 ? i : i - 1), each(width, agents, i -> i - width))
        .flatMap(Arrays::stream)
        .toArray(int[][]::new);
  }

  /** From each i to i + 1, i + 2, i + 4, … modulo m. */
  public static int[][] exponential(int agents) {
    return IntStream.iterate(1, hop -> hop < agents, hop -> 2 * hop)
        .mapToObj(hop -> each(0, agents, i -> (i + hop) % agents))
        .flatMap(Arrays::stream)
        .toArray(int[][]::new);
  }

  /** Each pair of agents for which {@code joined} says so. */
  public static int[][] pairs(int agents, BooleanSupplier joined) {
    if (agents > MOST_DENSE_AGENTS) {
      throw new IllegalArgumentException(
          "Complete and random graphs take at most "
              + MOST_DENSE_AGENTS
              + " agents, not "
              + agents
              + ". Use the exponential graph, or give the edges.");
    }
    List<int[]> edges = new ArrayList<>();
    for (int i = 0; i < agents; i++) {
      for (int j = 0; j < i; j++) {
        if (joined.getAsBoolean()) {
          edges.add(new int[] {i, j});
        }
      }
    }
    return edges.toArray(int[][]::new);
  }

  /** The links as {from, to}; an undirected graph's edges once each. */
  public static int[][] of(Links links, boolean undirected) {
    List<int[]> arcs = new ArrayList<>();
    for (int i = 0; i < links.agents(); i++) {
      for (int e = links.start()[i]; e < links.start()[i + 1]; e++) {
        if (!undirected || links.source()[e] < i) {
          arcs.add(new int[] {links.source()[e], i});
        }
      }
    }
    return arcs.toArray(int[][]::new);
  }

  /** For each agent, those who hear it with a positive weight. */
  public static int[][] listeners(Links links, double[] weights) {
    return grouped(links.agents(), weighted(links, weights));
  }

  /** The links that have a positive weight, as {from, to}. */
  static Stream<int[]> weighted(Links links, double[] weights) {
    int[][] arcs = of(links, false);
    return IntStream.range(0, arcs.length).filter(e -> weights[e] > 0).mapToObj(e -> arcs[e]);
  }

  /** For each agent, the second of each pair in which it is the first. */
  static int[][] grouped(int agents, Stream<int[]> pairs) {
    List<IntStream.Builder> lists = Stream.generate(IntStream::builder).limit(agents).toList();
    pairs.forEachOrdered(pair -> lists.get(pair[0]).add(pair[1]));
    return lists.stream().map(list -> list.build().toArray()).toArray(int[][]::new);
  }

  private static int[][] each(int from, int to, IntUnaryOperator target) {
    return IntStream.range(from, to)
        .mapToObj(i -> new int[] {i, target.applyAsInt(i)})
        .toArray(int[][]::new);
  }
}
