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
  private final int[] columns = new int[RUN];
  private long first;
  private long held;

  public EntryReader(Rows rows) {
    this.rows = rows;
    width = rows.element().bytes();
    values = new StoredValues(RUN, width);
  }

  /**
   * Makes the entry readable and returns its place. The entries up to the end will be wanted next.
   */
  public int place(long entry, long end) {
    if (entry < first || entry >= first + held) {
      copy(entry, (int) Math.min(RUN, end - entry));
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

  /** Of a sparse entry. */
  public int column(int place) {
    return columns[place];
  }
}
