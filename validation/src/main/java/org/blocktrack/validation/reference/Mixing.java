package org.blocktrack.validation.reference;

import java.util.List;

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

  /** W̃V, with W̃ = (I + W)/2. */
  double[][] halfway(int k, double[][] v) {
    return Matrices.map(Matrices.plus(v, 1, Matrices.times(x(k), v)), entry -> entry / 2);
  }

  public double[][] y(int k) {
    return forY.get(k % period());
  }
}
