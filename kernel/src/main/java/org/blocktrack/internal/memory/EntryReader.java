package org.blocktrack.internal.memory;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/**
 * Reads entries through copies on the heap, for passes that are made once. A JVM that has not yet
 * compiled such a pass reads an array many times as fast as a segment. One thread uses it.
 */
public final class EntryReader {
  private static final int RUN = 1024;

  private final Rows rows;
  private final int width;
  private final StoredValues values;
  private final int run;
  private final int[] columns;
  private long first;
  private int held;

  public EntryReader(Rows rows) {
    this(rows, RUN);
  }

  /** It holds no more than so many entries at a time. */
  public EntryReader(Rows rows, long most) {
    this.rows = rows;
    width = rows.element().bytes();
    run = (int) Math.min(RUN, most);
    values = new StoredValues(run, width);
    columns = new int[rows.sparse() ? run : 0];
  }

  /**
   * Makes the entry readable and returns its place. The entries up to the end will be wanted next.
   */
  public int place(long entry, long end) {
    if (entry < first || entry >= first + held) {
      copy(entry, (int) Math.min(run, end - entry));
    }
    return (int) (entry - first);
  }

  /** How many entries from a place on are readable, up to so many. */
  public int heldFrom(int place, long most) {
    return (int) Math.min(most, held - place);
  }

  private void copy(long from, int count) {
    if (rows.sparse()) {
      MemorySegment.copy(
          rows.columns(), ValueLayout.JAVA_INT_UNALIGNED, from * Integer.BYTES, columns, 0, count);
    }
    values.copy(rows.values(), from, count, width);
    first = from;
    held = count;
  }

  /** As stored, before scaling. */
  public double value(int place) {
    return values.get(place, width);
  }

  /**
   * Adds the products of all readable entries with weights from an offset on. Sparse entries go by
   * their columns, and dense ones in order.
   */
  public double addProducts(double start, double[] weights, int offset) {
    double sum = start;
    boolean sparse = columns.length > 0;
    for (int place = 0; place < held; place++) {
      sum += value(place) * weights[offset + (sparse ? columns[place] : place)];
    }
    return sum;
  }

  /** Of a sparse entry. */
  public int column(int place) {
    return columns[place];
  }
}
