package org.blocktrack.internal.memory;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.util.List;

/**
 * Labelled data rows: row-major, or compressed sparse rows when {@code starts} is not empty. An
 * entry stands for its stored value times {@code scale}.
 */
public record Rows(
    MemorySegment starts,
    MemorySegment columns,
    MemorySegment values,
    Element element,
    int features,
    MemorySegment labels,
    double scale) {

  public int count() {
    return (int) (labels.byteSize() / Double.BYTES);
  }

  public boolean sparse() {
    return starts.byteSize() > 0;
  }

  public long entries() {
    return start(count());
  }

  /** The index of the row's first entry. */
  public long start(int row) {
    return sparse() ? starts.getAtIndex(JAVA_LONG_UNALIGNED, row) : (long) row * features;
  }

  /** The column of a sparse entry. */
  public int column(long entry) {
    return columns.getAtIndex(JAVA_INT_UNALIGNED, entry);
  }

  /** The stored value, before scaling. */
  public double value(long entry) {
    return element.get(values, entry);
  }

  public double label(int row) {
    return labels.getAtIndex(JAVA_DOUBLE_UNALIGNED, row);
  }

  /** The first sparse entry in [start, end) at or after the column. */
  public long seek(long start, long end, int column) {
    long low = start;
    for (long high = column == 0 ? start : end; low < high; ) {
      long middle = (low + high) >>> 1;
      if (column(middle) < column) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  public List<MemorySegment> segments() {
    return List.of(starts, columns, values, labels);
  }
}
