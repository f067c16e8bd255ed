package org.blocktrack.validation.reference;

import java.util.Arrays;

/** Q, which shortens a row before it is sent. */
public sealed interface Compressor {
  /** For the methods that send whole rows. */
  Compressor NONE = new Top(Integer.MAX_VALUE);

  double[] apply(double[] row);

  /** Whether an error of this size in the row could change Q(row) by more than that. */
  boolean isNearTie(double[] row, double error);

  /** Keeps the entries that are largest in size, and of equals the first. */
  record Top(int entries) implements Compressor {
    @Override
    public double[] apply(double[] row) {
      if (entries >= row.length) {
        return row;
      }
      double least = sortedSizes(row)[row.length - entries];
      long equalsKept = entries - Arrays.stream(row).filter(v -> Math.abs(v) > least).count();
      double[] kept = new double[row.length];
      for (int c = 0; c < row.length; c++) {
        if (Math.abs(row[c]) > least || (Math.abs(row[c]) == least && equalsKept-- > 0)) {
          kept[c] = row[c];
        }
      }
      return kept;
    }

    @Override
    public boolean isNearTie(double[] row, double error) {
      if (entries >= row.length) {
        return false;
      }
      double[] sizes = sortedSizes(row);
      double least = sizes[row.length - entries];
      return least > error && least - sizes[row.length - entries - 1] < error;
    }

    private static double[] sortedSizes(double[] row) {
      return Arrays.stream(row).map(Math::abs).sorted().toArray();
    }
  }

  /** Rounds to the nearest multiple of the largest size over 2^(bits − 1) − 1. */
  record Quantize(int bits) implements Compressor {
    @Override
    public double[] apply(double[] row) {
      double unit = unit(row);
      return unit == 0 ? row : Arrays.stream(row).map(v -> Math.rint(v / unit) * unit).toArray();
    }

    @Override
    public boolean isNearTie(double[] row, double error) {
      double unit = unit(row);
      return unit > error
          && Arrays.stream(row).anyMatch(v -> Math.abs(Math.abs(v) % unit - unit / 2) < error);
    }

    private double unit(double[] row) {
      return Arrays.stream(row).map(Math::abs).reduce(0, Math::max) / ((1 << (bits - 1)) - 1);
    }
  }
}
