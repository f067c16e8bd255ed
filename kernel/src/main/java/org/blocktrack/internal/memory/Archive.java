package org.blocktrack.internal.memory;

import java.lang.foreign.MemorySegment;

/**
 * A checkpoint being written or read. One {@code persist} method serves both ways, so the order of
 * its calls is the file format: changing it needs a new format version.
 */
public interface Archive {
  /** Writes the segment's bytes, or fills it. */
  void segment(MemorySegment bytes);

  /** The same for a number for each weight of the model, or of one block. */
  default void weights(MemorySegment row) {
    segment(row);
  }

  default void rows(MemorySegment[] rows) {
    for (MemorySegment row : rows) {
      weights(row);
    }
  }

  /** Returns the value that the checkpoint holds. */
  default long value(long current) {
    long[] cell = {current};
    segment(MemorySegment.ofArray(cell));
    return cell[0];
  }

  default double value(double current) {
    return Double.longBitsToDouble(value(Double.doubleToRawLongBits(current)));
  }
}
