package org.blocktrack.internal.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Turns edge lists and users' matrices into links, and checks them. */
public final class Weighting {
  private Weighting() {}

  /** Metropolis weights: 1 / (1 + the larger degree) on each edge. */
  public static Links metropolis(int agents, int[][] edges) {
    Pattern pattern = Pattern.of(agents, edges, true);
    double[] weights = new double[pattern.source.length];
    for (int i = 0; i < agents; i++) {
      for (int e = pattern.start[i]; e < pattern.start[i + 1]; e++) {
        weights[e] = 1.0 / (1 + Math.max(pattern.degree(i), pattern.degree(pattern.source[e])));
      }
    }
    return pattern.with(weights, weights);
  }

  /** Each agent weighs what it hears alike, and splits what it sends alike. */
  public static Links byDegree(int agents, int[][] arcs) {
    Pattern pattern = Pattern.of(agents, arcs, false);
    int[] listeners = new int[agents];
    for (int source : pattern.source) {
      listeners[source]++;
    }
    double[] pull = new double[pattern.source.length];
    for (int i = 0; i < agents; i++) {
      Arrays.fill(pull, pattern.start[i], pattern.start[i + 1], 1.0 / (1 + pattern.degree(i)));
    }
    return pattern.with(
        pull, Arrays.stream(pattern.source).mapToDouble(j -> 1.0 / (1 + listeners[j])).toArray());
  }

  public static Links of(double[][] pull, double[][] push) {
    int agents = pull.length;
    checkEntries(pull, agents);
    checkEntries(push, agents);
    List<int[]> arcs = new ArrayList<>();
    for (int i = 0; i < agents; i++) {
      int column = i;
      checkSum("Row", i, Arrays.stream(pull[i]).sum());
      checkSum("Column", i, Arrays.stream(push).mapToDouble(row -> row[column]).sum());
      for (int j = 0; j < agents; j++) {
        if (pull[i][j] > 0 || push[i][j] > 0) {
          arcs.add(new int[] {j, i});
        }
      }
    }
    Pattern pattern = Pattern.of(agents, arcs.toArray(int[][]::new), false);
    return pattern.with(pattern.gather(pull), pattern.gather(push));
  }

  private static void checkEntries(double[][] matrix, int agents) {
    if (agents == 0 || matrix.length != agents) {
      throw new IllegalArgumentException(
          "Weight matrices need one row for each agent, at least one; these have "
              + agents
              + " and "
              + matrix.length
              + ".");
    }
    for (int i = 0; i < agents; i++) {
      if (matrix[i].length != agents) {
        throw new IllegalArgumentException(
            "Row "
                + i
                + " of the weights has "
                + matrix[i].length
                + " entries. Make the matrix square, "
                + agents
                + " by "
                + agents
                + ".");
      }
      for (int j = 0; j < agents; j++) {
        double weight = matrix[i][j];
        if (!Double.isFinite(weight) || weight < 0 || (i == j && weight == 0)) {
          throw new IllegalArgumentException(
              "The weight in row "
                  + i
                  + ", column "
                  + j
                  + " (counted from 0) is "
                  + weight
                  + ". Weights must be finite and not negative, and positive on the diagonal.");
        }
      }
    }
  }

  private static void checkSum(String line, int index, double sum) {
    if (Math.abs(sum - 1) > Links.TOLERANCE) {
      throw new IllegalArgumentException(
          line
              + " "
              + index
              + " (counted from 0) of the weights sums to "
              + sum
              + ", not to 1 within 1e-9. Give more digits, or give the edges and take Metropolis"
              + " weights.");
    }
  }

  /** Who hears whom, with repeats and self-loops dropped. */
  private record Pattern(int[] start, int[] source) {
    static Pattern of(int agents, int[][] arcs, boolean bothWays) {
      long[] keys = new long[arcs.length * 2];
      int count = 0;
      for (int[] arc : arcs) {
        if (arc.length != 2 || Math.min(arc[0], arc[1]) < 0 || Math.max(arc[0], arc[1]) >= agents) {
          throw new IllegalArgumentException(
              "The edge "
                  + Arrays.toString(arc)
                  + " must join two agents from 0 to "
                  + (agents - 1)
                  + ".");
        }
        if (arc[0] != arc[1]) {
          keys[count++] = (long) arc[1] << 32 | arc[0];
          if (bothWays) {
            keys[count++] = (long) arc[0] << 32 | arc[1];
          }
        }
      }
      Arrays.sort(keys, 0, count);
      int[] start = new int[agents + 1];
      int[] source = new int[count];
      int distinct = 0;
      for (int k = 0; k < count; k++) {
        if (k == 0 || keys[k] != keys[k - 1]) {
          start[(int) (keys[k] >>> 32) + 1]++;
          source[distinct++] = (int) keys[k];
        }
      }
      for (int i = 0; i < agents; i++) {
        start[i + 1] += start[i];
      }
      return new Pattern(start, Arrays.copyOf(source, distinct));
    }

    int degree(int i) {
      return start[i + 1] - start[i];
    }

    double[] gather(double[][] matrix) {
      double[] weights = new double[source.length];
      for (int i = 0; i < matrix.length; i++) {
        for (int e = start[i]; e < start[i + 1]; e++) {
          weights[e] = matrix[i][source[e]];
        }
      }
      return weights;
    }

    Links with(double[] pull, double[] push) {
      double[] self = new double[start.length - 1];
      Arrays.fill(self, 1);
      for (int e = 0; e < source.length; e++) {
        self[source[e]] -= push[e];
      }
      return new Links(start, source, pull, push, self);
    }
  }
}
