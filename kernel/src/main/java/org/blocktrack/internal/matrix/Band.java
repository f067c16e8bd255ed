package org.blocktrack.internal.matrix;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Stride;
import org.blocktrack.internal.memory.Workspace;
import org.blocktrack.internal.simd.Kernels;
import org.blocktrack.internal.simd.VectorKernels;

/**
 * A symmetric matrix of doubles, of which each row is kept from the diagonal to the edge of a band.
 * It can be replaced by its Cholesky factor, with no allocation and the same bits on any backend.
 */
public final class Band {
  private static final VectorKernels OPS = Kernels.vectors(Element.DOUBLE);

  private int size;
  private int width;
  private final MemorySegment values;

  /** The width counts the diagonal. */
  public Band(int size, int width, MemorySegment values) {
    this.size = size;
    this.width = width;
    this.values = values;
  }

  public static Band of(int size, int width, Workspace space) {
    return new Band(size, width, space.doubles(entries(size, width)));
  }

  public static long entries(int size, int width) {
    return (long) size * width - (long) width * (width - 1) / 2;
  }

  /** About the multiply-adds that its factor takes. */
  public static double factorWork(int size, int width) {
    return (size - 2.0 * width / 3) * width * width / 2;
  }

  public int size() {
    return size;
  }

  /**
   * Makes it a whole matrix of this size, in the memory that it has. The entries mean nothing then.
   */
  public Band resized(int rows) {
    size = rows;
    width = rows;
    return this;
  }

  public Band cleared() {
    OPS.clear(values, 0, (int) entries(size, width));
    return this;
  }

  public void negate() {
    OPS.scale(values, 0, -1, values, 0, (int) entries(size, width));
  }

  /** Sets a row from the diagonal on. */
  public void setRow(int row, double[] entries) {
    MemorySegment.copy(
        entries, row, values, ValueLayout.JAVA_DOUBLE, start(row) * Double.BYTES, length(row));
  }

  /** Row after row. */
  public MemorySegment values() {
    return values;
  }

  /** Where a row's diagonal entry lies. */
  public long start(int row) {
    long shortened = Math.max(0, row - (size - width));
    return (long) row * width - shortened * (shortened - 1) / 2;
  }

  private int length(int row) {
    return Math.min(width, size - row);
  }

  /** The column is not below the row, and within the band. */
  public double get(int row, int column) {
    return at(start(row) + column - row);
  }

  public void set(int row, int column, double value) {
    Element.DOUBLE.set(values, start(row) + column - row, value);
  }

  public void add(int row, int column, double value) {
    set(row, column, get(row, column) + value);
  }

  /** Gives the pivot for a row of which those before it leave next to nothing, or 0 to drop it. */
  @FunctionalInterface
  public interface Repair {
    Repair DROP = (_, _) -> 0;

    double pivot(int row, double diagonal);
  }

  /**
   * Replaces the matrix by R, where it is RᵀR. A row is weak if those before it leave no more than
   * this share of its diagonal entry. One that is dropped is left 0. Returns how many were weak.
   */
  public int factorise(double leastShare, Repair repair) {
    int weak = 0;
    for (int row = 0; row < size; row++) {
      long at = start(row);
      double whole = get(row, row);
      int above = Math.max(0, row - width + 1);
      for (; width == size && above + 3 < row; above += Stride.of(4)) {
        takeFourFrom(row, above);
      }
      for (; above < row; above += Stride.of(1)) {
        long from = start(above) + row - above;
        double factor = at(from);
        if (factor != 0) {
          OPS.combine(
              values, at, 1, values, at, -factor, values, from, length(above) - (row - above));
        }
      }
      double pivot = get(row, row);
      if (!(pivot > leastShare * whole && pivot > 0)) {
        weak++;
        pivot = whole > 0 ? repair.pivot(row, whole) : 0;
        set(row, row, pivot);
      }
      if (pivot > 0) {
        OPS.scale(values, at, 1 / Math.sqrt(pivot), values, at, length(row));
      } else {
        OPS.clear(values, at, length(row));
      }
    }
    return weak;
  }

  /**
   * Makes a whole factor that of the matrix without this row, by rotating the row into those below.
   */
  public void drop(int row) {
    for (int below = row + 1; below < size; below += Stride.of(1)) {
      long from = start(row) + below - row;
      double spare = at(from);
      double pivot = get(below, below);
      if (spare != 0 && pivot != 0) {
        double both = Math.sqrt(pivot * pivot + spare * spare);
        long at = start(below);
        OPS.combine(
            values, at, pivot / both, values, at, spare / both, values, from, length(below));
        OPS.combine(
            values, from, both / pivot, values, from, -spare / pivot, values, at, length(below));
      }
    }
    OPS.clear(values, start(row), length(row));
  }

  /** During a repair: the mix of the rows up to this one, with 1 of it, that is flattest. */
  public void flattest(int weakRow, double[] out) {
    Arrays.fill(out, 0, size, 0);
    out[weakRow] = 1;
    solveUpper(out, weakRow);
  }

  private void takeFourFrom(int row, int above) {
    long p = start(above) + row - above;
    long q = p + size - above - 1;
    long r = q + size - above - 2;
    long s = r + size - above - 3;
    OPS.addFour(
        values, start(row), values, -at(p), p, -at(q), q, -at(r), r, -at(s), s, length(row));
  }

  private double at(long place) {
    return Element.DOUBLE.get(values, place);
  }

  /** Of a factor. */
  public boolean isDropped(int row) {
    return get(row, row) == 0;
  }

  /** For a factor: replaces b by the solution of RᵀRx = b, with 0 for each row that was dropped. */
  public void solve(double[] b) {
    for (int row = 0; row < size; row++) {
      b[row] = isDropped(row) ? 0 : b[row] / get(row, row);
      long at = start(row);
      for (int k = 1, end = b[row] == 0 ? 0 : length(row); k < end; k += Stride.of(1)) {
        b[row + k] -= Element.DOUBLE.get(values, at + k) * b[row];
      }
    }
    solveUpper(b, size);
  }

  /** The same for the first so many rows of Rx = b, with the rest of x given. */
  private void solveUpper(double[] b, int rows) {
    for (int row = rows - 1; row >= 0; row--) {
      long at = start(row);
      double sum = b[row];
      for (int k = 1, end = length(row); k < end; k += Stride.of(1)) {
        sum -= Element.DOUBLE.get(values, at + k) * b[row + k];
      }
      b[row] = isDropped(row) ? 0 : sum / get(row, row);
    }
  }
}
