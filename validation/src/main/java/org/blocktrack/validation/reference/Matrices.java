package org.blocktrack.validation.reference;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;

/** Arithmetic on vectors, and on matrices with one row an agent. Every result is a new array. */
public final class Matrices {
  private Matrices() {}

  /** WX. */
  public static double[][] times(double[][] w, double[][] x) {
    double[][] product = new double[w.length][x[0].length];
    for (int i = 0; i < w.length; i++) {
      for (int j = 0; j < x.length; j++) {
        addTo(product[i], w[i][j], x[j]);
      }
    }
    return product;
  }

  /** sA. */
  static double[][] times(double s, double[][] a) {
    return map(a, entry -> s * entry);
  }

  /** sa. */
  static double[] times(double s, double[] a) {
    return plus(new double[a.length], s, a);
  }

  public static double[][] minus(double[][] a, double[][] b) {
    return plus(a, -1, b);
  }

  public static double[] minus(double[] a, double[] b) {
    return plus(a, -1, b);
  }

  /** A + sB. */
  public static double[][] plus(double[][] a, double s, double[][] b) {
    return rows(a.length, i -> plus(a[i], s, b[i]));
  }

  /** a + sb. */
  public static double[] plus(double[] a, double s, double[] b) {
    double[] sum = a.clone();
    addTo(sum, s, b);
    return sum;
  }

  /** Adds sb to the sum, in place. */
  public static void addTo(double[] sum, double s, double[] b) {
    for (int c = 0; c < sum.length; c++) {
      sum[c] += s * b[c];
    }
  }

  /** A function of each entry. */
  static double[][] map(double[][] a, DoubleUnaryOperator function) {
    return rows(a.length, i -> Arrays.stream(a[i]).map(function).toArray());
  }

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int c = 0; c < a.length; c++) {
      sum += a[c] * b[c];
    }
    return sum;
  }

  /** The mean row. */
  public static double[] mean(double[][] x) {
    double[] mean = new double[x[0].length];
    for (double[] row : x) {
      addTo(mean, 1.0 / x.length, row);
    }
    return mean;
  }

  public static double[][] rows(int count, IntFunction<double[]> row) {
    double[][] rows = new double[count][];
    Arrays.setAll(rows, row);
    return rows;
  }

  /** The largest |A_ij|. */
  public static double largestEntry(double[][] a) {
    return Arrays.stream(a).flatMapToDouble(Arrays::stream).map(Math::abs).reduce(0, Math::max);
  }

  /** The largest |A_ij − B_ij|, which is infinite if an entry is not a number. */
  public static double largestDifference(double[][] a, double[][] b) {
    double largest = 0;
    for (int i = 0; i < a.length; i++) {
      for (int c = 0; c < a[i].length; c++) {
        largest = Math.max(largest, Math.abs(a[i][c] - b[i][c]));
      }
    }
    return Double.isNaN(largest) ? Double.POSITIVE_INFINITY : largest;
  }
}
