package org.blocktrack.internal.matrix;

import java.util.Arrays;
import org.blocktrack.internal.memory.EntryReader;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.Stride;

/** Stored rows read as a square matrix, entry by entry, for checks that are made once. */
public record SquareRows(Rows rows) {
  /** Takes an entry that is not 0, after scaling. */
  @FunctionalInterface
  public interface Visitor {
    void visit(int row, int column, double value);
  }

  public int size() {
    return rows.features();
  }

  public void forEach(Visitor visitor) {
    EntryReader reader = new EntryReader(rows);
    boolean sparse = rows.sparse();
    long entries = rows.entries();
    for (int row = 0, one = Stride.of(1); row < size(); row += one) {
      long start = rows.start(row);
      for (long entry = start, end = rows.start(row + 1); entry < end; entry++) {
        int place = reader.place(entry, entries);
        if (reader.value(place) != 0) {
          int column = sparse ? reader.column(place) : (int) (entry - start);
          visitor.visit(row, column, reader.value(place) * rows.scale());
        }
      }
    }
  }

  public double at(int row, int column) {
    long low = rows.start(row);
    if (!rows.sparse()) {
      return rows.value(low + column) * rows.scale();
    }
    for (long high = rows.start(row + 1); low < high; ) {
      long middle = (low + high) >>> 1;
      if (rows.column(middle) == column) {
        return rows.value(middle) * rows.scale();
      }
      if (rows.column(middle) < column) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return 0;
  }

  public double[] diagonal() {
    double[] diagonal = new double[size()];
    Arrays.setAll(diagonal, j -> at(j, j));
    return diagonal;
  }

  /** Of the band that holds every entry, counting the diagonal. */
  int width() {
    int[] widest = {1};
    forEach((row, column, _) -> widest[0] = Math.max(widest[0], column - row + 1));
    return widest[0];
  }

  /** Adds each diagonal entry, less the sizes of the others in its row. */
  void addDominance(double[] sums) {
    forEach((row, column, value) -> sums[row] += row == column ? value : -Math.abs(value));
  }

  void addTo(Band sum) {
    forEach(
        (row, column, value) -> {
          if (column >= row) {
            sum.add(row, column, value);
          }
        });
  }

  /** The share of itself by which storing may have changed an entry. */
  double rounding() {
    return rows.element().epsilon();
  }
}
