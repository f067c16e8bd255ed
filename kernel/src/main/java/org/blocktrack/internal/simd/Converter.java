package org.blocktrack.internal.simd;

import java.lang.foreign.MemorySegment;

/**
 * Loops on runs of stored values, which they convert to their own precision. Any thread may call.
 */
public interface Converter {
  /** How many rows {@link #copyRows} takes. */
  int COPIED = 4;

  /** out += factor values. */
  void addConverted(
      MemorySegment out,
      long outAt,
      double factor,
      MemorySegment values,
      long valuesAt,
      int length);

  /** Converts the rows from rows[r] on, which lie a width apart, to rows r and on of a panel. */
  void copyRows(
      MemorySegment values,
      int[] rows,
      int r,
      long width,
      MemorySegment panel,
      long pitch,
      int length);

  /** p·q for two runs of stored values. */
  double dot(MemorySegment p, MemorySegment q, int length);
}
