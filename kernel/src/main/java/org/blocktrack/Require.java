package org.blocktrack;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.memory.NativeMemory;

/** Argument checks at the API's boundary. */
final class Require {
  private Require() {}

  static void that(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalArgumentException(otherwise);
    }
  }

  static int atLeast(int least, int value, String name) {
    atLeast(least, (long) value, name);
    return value;
  }

  static void atLeast(int least, long value, String name) {
    if (value < least) {
      throw new IllegalArgumentException(
          name + " must be at least " + least + ", not " + value + ".");
    }
  }

  static double positive(double value, String name) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new IllegalArgumentException(name + " must be positive and finite, not " + value + ".");
    }
    return value;
  }

  static double notNegative(double value, String name) {
    if (!(value >= 0 && Double.isFinite(value))) {
      throw new IllegalArgumentException(
          name + " must be finite and not negative, not " + value + ".");
    }
    return value;
  }

  /** A host's segment of exactly so many bytes, as the kernels like to see it. */
  static MemorySegment offHeap(MemorySegment segment, long bytes, String name) {
    that(
        segment.isNative(),
        name + " must be native or mapped memory. Copy them to a segment from OffHeap.allocate.");
    that(
        segment.byteSize() == bytes,
        name
            + " must take "
            + bytes
            + " bytes, not "
            + segment.byteSize()
            + ". MixingPass a slice of that size.");
    return NativeMemory.plain(segment);
  }
}
