package org.blocktrack.cli.data.network;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.model.internal.text.ReadLog;

/** Mends mixing weights whose sums miss 1 by no more than their own digits explain. */
final class RoundedWeights {
  /** By the kernel, as {@code Network.of} documents. */
  private static final double ACCEPTED_MISS = 1e-9;

  /** With one decimal, a mistake cannot be told from rounding. */
  private static final int FEWEST_DECIMALS = 2;

  private static final double LARGEST_MISS = 0.05;
  private static final double ERROR_OF_HALVES = 0x1p-11;
  private static final double ERROR_OF_FLOATS = 4 * Math.ulp(1f);
  private static final double SETTLED = 1e-13;
  private static final long MOST_WORK = 50_000_000;

  /** The sums that must be 1. */
  enum Sums {
    ROWS,
    COLUMNS,
    BOTH
  }

  private record Entry(int row, int column, BigDecimal written) {}

  private final double[][] matrix;
  private final Sums sums;
  private final List<Entry> entries = new ArrayList<>();

  private RoundedWeights(double[][] matrix, Sums sums) {
    this.matrix = matrix;
    this.sums = sums;
    boolean floats = weights(matrix).allMatch(weight -> (float) weight == weight);
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < matrix.length; j++) {
        if (matrix[i][j] != 0) {
          String shortest =
              floats ? Float.toString((float) matrix[i][j]) : Double.toString(matrix[i][j]);
          entries.add(new Entry(i, j, new BigDecimal(shortest).stripTrailingZeros()));
        }
      }
    }
  }

  private static DoubleStream weights(double[][] matrix) {
    return Stream.of(matrix).flatMapToDouble(DoubleStream::of);
  }

  /** Changes the matrix in place. One that is right, or wrong by more, is left for the kernel. */
  static void mend(double[][] matrix, Sums sums, String name, ReadLog log) {
    if (!weights(matrix).allMatch(weight -> weight >= 0 && weight <= 2)) {
      return;
    }
    var weights = new RoundedWeights(matrix, sums);
    double miss = weights.largestMiss();
    if (miss > ACCEPTED_MISS && miss < LARGEST_MISS && weights.digitsExplainTheMiss()) {
      weights.balance();
      log.warn(
          String.format(
              Locale.ROOT,
              "%s: the weights' sums miss 1 by up to %.1e, which their rounding explains, and were"
                  + " scaled to 1",
              name,
              miss));
    }
  }

  /** Of the rows, and then of the columns. */
  private double[][] sumsOf(ToDoubleFunction<Entry> term) {
    double[][] totals = new double[2][matrix.length];
    for (Entry entry : entries) {
      totals[0][entry.row()] += term.applyAsDouble(entry);
      totals[1][entry.column()] += term.applyAsDouble(entry);
    }
    return totals;
  }

  private double weight(Entry entry) {
    return matrix[entry.row()][entry.column()];
  }

  private DoubleStream wanted(double[][] totals) {
    return DoubleStream.concat(
        DoubleStream.of(sums == Sums.COLUMNS ? new double[0] : totals[0]),
        DoubleStream.of(sums == Sums.ROWS ? new double[0] : totals[1]));
  }

  private double largestMiss() {
    return wanted(sumsOf(this::weight)).map(sum -> Math.abs(sum - 1)).max().orElseThrow();
  }

  /** A writer keeps either so many decimals or so many digits, and drops zeros at the end. */
  private boolean digitsExplainTheMiss() {
    int decimals = entries.stream().mapToInt(entry -> entry.written().scale()).max().orElse(0);
    int digits = entries.stream().mapToInt(entry -> entry.written().precision()).max().orElse(0);
    boolean halves =
        weights(matrix)
            .allMatch(
                weight -> Float.float16ToFloat(Float.floatToFloat16((float) weight)) == weight);
    double[] allowed =
        wanted(
                sumsOf(
                    entry -> {
                      int lastDigit =
                          digits - entry.written().precision() + entry.written().scale();
                      return Math.pow(10, -Math.min(decimals, Math.max(FEWEST_DECIMALS, lastDigit)))
                              / 2
                          + (halves ? ERROR_OF_HALVES : ERROR_OF_FLOATS) * weight(entry);
                    }))
            .toArray();
    double[] found = wanted(sumsOf(this::weight)).toArray();
    return decimals >= FEWEST_DECIMALS
        && IntStream.range(0, found.length).allMatch(k -> Math.abs(found[k] - 1) <= allowed[k]);
  }

  /**
   * Sinkhorn's scaling, on both sides at once so that a symmetric matrix stays so. It keeps the
   * zeros, and moves each weight by about its rounding.
   */
  private void balance() {
    for (long work = 0; work < MOST_WORK && largestMiss() > SETTLED; work += entries.size()) {
      double[][] totals = sumsOf(this::weight);
      for (Entry entry : entries) {
        double row = totals[0][entry.row()];
        double column = totals[1][entry.column()];
        matrix[entry.row()][entry.column()] /=
            switch (sums) {
              case ROWS -> row;
              case COLUMNS -> column;
              case BOTH -> Math.sqrt(row * column);
            };
      }
    }
  }
}
