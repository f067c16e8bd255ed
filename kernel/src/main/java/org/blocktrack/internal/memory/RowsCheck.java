package org.blocktrack.internal.memory;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.Require;

/** Reads a host's rows once, and refuses any that the kernels could not take. */
public final class RowsCheck {
  private final Rows rows;
  private boolean allOnes = true;

  private RowsCheck(Rows rows) {
    this.rows = rows;
  }

  /** The same rows, with what was learnt of them. */
  public static Rows checked(Rows rows) {
    Require.that(rows.start(0) == 0, "The first row must start at entry 0.");
    RowsCheck check = new RowsCheck(rows);
    for (int row = 0, one = Stride.of(1); row < rows.count(); row += one) {
      check.row(row);
    }
    return rows.with(1, rows.sparse() && check.allOnes);
  }

  private void row(int row) {
    long start = rows.start(row);
    long end = rows.start(row + 1);
    if (rows.sparse() && !(start <= end && end <= rows.entries() && ascending(start, end))) {
      throw new IllegalArgumentException(
          "Sparse row "
              + row
              + " is out of order. Row starts must not fall, and a row's columns must rise strictly"
              + " from 0 to at most "
              + (rows.features() - 1)
              + ".");
    }
    boolean denseBytes = !rows.sparse() && rows.element() == Element.UNSIGNED_BYTE;
    if (!Double.isFinite(rows.label(row)) || (!denseBytes && !finite(start, end))) {
      throw new IllegalArgumentException(
          "Row " + row + " has a value or label that is not finite. Mend or drop it.");
    }
  }

  private boolean ascending(long start, long end) {
    int previous = -1;
    for (long entry = start, one = Stride.of(1); entry < end; entry += one) {
      int column = Rows.column(rows.columns(), entry);
      if (column <= previous) {
        return false;
      }
      previous = column;
    }
    return previous < rows.features();
  }

  private boolean finite(long start, long end) {
    MemorySegment values = rows.values();
    int width = rows.element().bytes();
    for (long at = start * width, stride = Stride.of(width); at < end * width; at += stride) {
      double value = Element.read(values, at, width);
      if (!(Math.abs(value) <= Double.MAX_VALUE)) {
        return false;
      }
      allOnes &= value == 1;
    }
    return true;
  }
}
