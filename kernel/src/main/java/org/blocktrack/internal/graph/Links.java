package org.blocktrack.internal.graph;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * One round's weights as compressed rows. Agent i hears {@code source[e]} for e in [start[i],
 * start[i + 1]), ascending and never itself.
 *
 * @param pull the row-stochastic weight of each link, which mixes X
 * @param push the column-stochastic weight of each link, which mixes Y
 * @param pushSelf the diagonal of the push weights
 */
public record Links(int[] start, int[] source, double[] pull, double[] push, double[] pushSelf) {
  /** How far a row or column sum may be from 1. */
  static final double TOLERANCE = 1e-9;

  public int agents() {
    return start.length - 1;
  }

  /** How many links lead into the agents [from, to). */
  public int countInto(int from, int to) {
    return start[to] - start[from];
  }

  /** The source of each of those links, in order. */
  public IntStream sourcesInto(int from, int to) {
    return Arrays.stream(source, start[from], start[to]);
  }

  /** The link by which i hears j, or a negative number. */
  public int find(int i, int j) {
    return Arrays.binarySearch(source, start[i], start[i + 1], j);
  }

  public double pullSelf(int i) {
    return 1 - offDiagonalSum(pull, i);
  }

  /** Exactly 1 where it is 1 to rounding, so that a consensus of trackers stays fixed. */
  public double pushRowSum(int i) {
    double sum = pushSelf[i] + offDiagonalSum(push, i);
    return Math.abs(sum - 1) <= TOLERANCE ? 1 : sum;
  }

  private double offDiagonalSum(double[] weights, int i) {
    double sum = 0;
    for (int e = start[i]; e < start[i + 1]; e++) {
      sum += weights[e];
    }
    return sum;
  }

  /** The product of the pull or push matrix, or its transpose, with a vector. */
  public double[] times(double[] vector, boolean pushed, boolean transposed) {
    double[] weights = pushed ? push : pull;
    double[] product = new double[agents()];
    for (int i = 0; i < product.length; i++) {
      product[i] += (pushed ? pushSelf[i] : pullSelf(i)) * vector[i];
      for (int e = start[i]; e < start[i + 1]; e++) {
        product[transposed ? source[e] : i] += weights[e] * vector[transposed ? i : source[e]];
      }
    }
    return product;
  }

  /** The pull or push matrix in full. */
  public double[][] dense(boolean pushed) {
    double[][] matrix = new double[agents()][agents()];
    for (int i = 0; i < matrix.length; i++) {
      matrix[i][i] = pushed ? pushSelf[i] : pullSelf(i);
      for (int e = start[i]; e < start[i + 1]; e++) {
        matrix[i][source[e]] = pushed ? push[e] : pull[e];
      }
    }
    return matrix;
  }

  /** Why the weights are not doubly stochastic, if they are not. */
  public Optional<String> imbalance() {
    double[] ones = new double[agents()];
    Arrays.fill(ones, 1);
    double[] columns = times(ones, false, true);
    for (int i = 0; i < ones.length; i++) {
      if (Math.abs(columns[i] - 1) > TOLERANCE) {
        return Optional.of("column " + i + " of the weights sums to " + columns[i] + ", not 1");
      }
      if (pushRowSum(i) != 1) {
        return Optional.of(
            "row " + i + " of the tracker weights sums to " + pushRowSum(i) + ", not 1");
      }
    }
    return Optional.empty();
  }

  /** Names a link that runs one way only, if there is one. */
  public Optional<String> oneWayLink() {
    for (int i = 0; i < agents(); i++) {
      for (int e = start[i]; e < start[i + 1]; e++) {
        if (find(source[e], i) < 0) {
          return Optional.of(
              "row "
                  + i
                  + " has a weight in column "
                  + source[e]
                  + ", but row "
                  + source[e]
                  + " has none in column "
                  + i);
        }
      }
    }
    return Optional.empty();
  }

  /** Whether one symmetric matrix mixes both X and Y. */
  public boolean symmetric() {
    for (int i = 0; i < agents(); i++) {
      for (int e = start[i]; e < start[i + 1]; e++) {
        int back = find(source[e], i);
        if (back < 0 || Math.abs(pull[back] - pull[e]) > 1e-15 || push[e] != pull[e]) {
          return false;
        }
      }
    }
    return true;
  }

  boolean hasWeightsOf(Links other) {
    return Arrays.equals(start, other.start)
        && Arrays.equals(source, other.source)
        && Arrays.equals(pull, other.pull)
        && Arrays.equals(push, other.push);
  }

  /** Whether every weight is 1/m, so that mixing is taking the mean. */
  public boolean uniform() {
    int m = agents();
    return m > 1
        && source.length == (long) m * (m - 1)
        && Arrays.equals(pull, push)
        && Arrays.stream(pull).allMatch(weight -> Math.abs(weight * m - 1) < 1e-15);
  }
}
