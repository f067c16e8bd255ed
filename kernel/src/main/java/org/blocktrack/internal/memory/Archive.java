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

  /** Writes them, or fills them. Returns whether any is set. */
  default boolean flags(boolean[] flags) {
    byte[] bytes = new byte[flags.length];
    for (int index = 0; index < flags.length; index++) {
      bytes[index] = (byte) (flags[index] ? 1 : 0);
    }
    segment(MemorySegment.ofArray(bytes));
    boolean any = false;
    for (int index = 0; index < flags.length; index++) {
      flags[index] = bytes[index] != 0;
      any |= flags[index];
    }
    return any;
  }

  default boolean value(boolean current) {
    return value(current ? 1L : 0L) == 1;
  }

  default void numbers(double[] values) {
    segment(MemorySegment.ofArray(values));
  }
}
