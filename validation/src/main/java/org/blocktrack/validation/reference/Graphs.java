package org.blocktrack.validation.reference;

import java.util.Arrays;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/** The weights of a graph, which is given as a test of whether one agent sends to another. */
public final class Graphs {
  private Graphs() {}

  /** 1 / (1 + the larger degree) on each edge. A link in either direction is an edge. */
  public static Mixing metropolis(int agents, BiPredicate<Integer, Integer> sends) {
    BiPredicate<Integer, Integer> edge = (i, j) -> sends.test(i, j) || sends.test(j, i);
    int[] degree = outDegrees(agents, edge);
    double[][] w = new double[agents][agents];
    for (int i = 0; i < agents; i++) {
      for (int j = 0; j < agents; j++) {
        w[i][j] = i != j && edge.test(i, j) ? 1.0 / (1 + Math.max(degree[i], degree[j])) : 0;
      }
      w[i][i] = 1 - Arrays.stream(w[i]).sum();
    }
    return Mixing.of(w, w);
  }

  /** R_ij = 1 / (1 + in-degree of i) and C_ij = 1 / (1 + out-degree of j). */
  public static Mixing byDegree(int agents, BiPredicate<Integer, Integer> sends) {
    int[] out = outDegrees(agents, sends);
    int[] in = outDegrees(agents, (i, j) -> sends.test(j, i));
    double[][] r = new double[agents][agents];
    double[][] c = new double[agents][agents];
    for (int i = 0; i < agents; i++) {
      for (int j = 0; j < agents; j++) {
        if (i == j || sends.test(j, i)) {
          r[i][j] = 1.0 / (1 + in[i]);
          c[i][j] = 1.0 / (1 + out[j]);
        }
      }
    }
    return Mixing.of(r, c);
  }

  private static int[] outDegrees(int agents, BiPredicate<Integer, Integer> sends) {
    return IntStream.range(0, agents)
        .map(i -> (int) IntStream.range(0, agents).filter(j -> j != i && sends.test(i, j)).count())
        .toArray();
  }
}
