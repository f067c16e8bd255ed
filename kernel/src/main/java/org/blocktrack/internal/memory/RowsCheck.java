package org.blocktrack.internal.memory;

import org.blocktrack.internal.Require;

/** Reads a host's rows once, and refuses any that the kernels could not take. */
public final class RowsCheck {
  private final Rows rows;
  private final boolean sparse;
  private final long entries;
  private final EntryReader reader;
  private boolean allOnes = true;
  private double largest;

  private RowsCheck(Rows rows) {
    this.rows = rows;
    sparse = rows.sparse();
    entries = rows.entries();
    reader = new EntryReader(rows);
  }

  public static RowsCheck of(Rows rows) {
    Require.that(rows.start(0) == 0, "The first row must start at entry 0.");
    RowsCheck check = new RowsCheck(rows);
    long start = 0;
    for (int row = 0, one = Stride.of(1); row < rows.count(); row += one) {
      long end = rows.start(row + 1);
      check.row(row, start, end);
      start = end;
    }
    return check;
  }

  /** The same rows, with what was learnt of them. */
  public Rows rows() {
    return rows.with(1, sparse && allOnes);
  }

  /** A bound on the size of a stored value. */
  public double largest() {
    return rows.element() == Element.UNSIGNED_BYTE ? 255 : largest;
  }

  private void row(int row, long start, long end) {
    boolean ordered = start <= end && end <= entries;
    boolean finite = rows.labels().areSigns() || Double.isFinite(rows.label(row));
    boolean needsReading = sparse || rows.element() != Element.UNSIGNED_BYTE;
    int previous = -1;
    for (long entry = start; needsReading && ordered && entry < end; entry++) {
      int place = reader.place(entry, entries);
      double value = reader.value(place);
      finite &= Double.isFinite(value);
      allOnes &= value == 1;
      if (Math.abs(value) > largest) {
        largest = Math.abs(value);
      }
      if (sparse) {
        ordered = previous < reader.column(place);
        previous = reader.column(place);
      }
    }
    if (!ordered || previous >= rows.features()) {
      throw new IllegalArgumentException(
          "Sparse row "
              + row
              + " is out of order. Row starts must not fall, and a row's columns must rise strictly"
              + " from 0 to at most "
              + (rows.features() - 1)
              + ".");
    }
    if (!finite) {
      throw new IllegalArgumentException(
          "Row " + row + " has a value or label that is not finite. Mend or drop it.");
    }
  }
}
