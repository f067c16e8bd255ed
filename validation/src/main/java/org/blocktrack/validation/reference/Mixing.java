package org.blocktrack.validation.reference;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The weights that mix X and those that mix Y. Iteration k uses entry k modulo their number. */
public record Mixing(List<double[][]> forX, List<double[][]> forY) {
  public static Mixing of(double[][] forX, double[][] forY) {
    return new Mixing(List.<double[][]>of(forX), List.<double[][]>of(forY));
  }

  public int period() {
    return forX.size();
  }

  public double[][] x(int k) {
    return forX.get(k % period());
  }

  /** Whether one agent ever sends to another. */
  public boolean sends(int sender, int receiver) {
    return sender != receiver
        && Stream.concat(forX.stream(), forY.stream()).anyMatch(w -> w[receiver][sender] != 0);
  }

  /** Whether, in each iteration, one symmetric matrix mixes both X and Y. */
  public boolean symmetric() {
    int m = x(0).length;
    return IntStream.range(0, period())
        .allMatch(
            k ->
                Arrays.deepEquals(x(k), y(k))
                    && IntStream.range(0, m * m)
                        .allMatch(e -> x(k)[e / m][e % m] == x(k)[e % m][e / m]));
  }

  /** W̃V, with W̃ = (I + W)/2. */
  double[][] halfway(int k, double[][] v) {
    return Matrices.times(0.5, Matrices.plus(v, 1, Matrices.times(x(k), v)));
  }

  public double[][] y(int k) {
    return forY.get(k % period());
  }
}
