package org.blocktrack.internal.memory;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/** The type of a number in a segment, in the machine's byte order. */
public enum Element {
  UNSIGNED_BYTE(1),
  FLOAT(4),
  DOUBLE(8);

  private final int bytes;

  Element(int bytes) {
    this.bytes = bytes;
  }

  /** Reads at a byte offset. A constant width folds to one load. */
  public static double read(MemorySegment from, long offset, long width) {
    if (width == 1) {
      return from.get(ValueLayout.JAVA_BYTE, offset) & 0xff;
    }
    return width == 4
        ? from.get(ValueLayout.JAVA_FLOAT_UNALIGNED, offset)
        : from.get(ValueLayout.JAVA_DOUBLE_UNALIGNED, offset);
  }

  public int bytes() {
    return bytes;
  }

  /** The gap between 1 and the next number. */
  public double epsilon() {
    return this == FLOAT ? Math.ulp(1f) : Math.ulp(1d);
  }

  public double get(MemorySegment from, long index) {
    return read(from, index * bytes, bytes);
  }

  /** For FLOAT and DOUBLE only: bytes are data, which nothing here writes. */
  public void set(MemorySegment to, long index, double value) {
    if (this == FLOAT) {
      to.set(ValueLayout.JAVA_FLOAT_UNALIGNED, index * Float.BYTES, (float) value);
    } else {
      to.set(ValueLayout.JAVA_DOUBLE_UNALIGNED, index * Double.BYTES, value);
    }
  }
}
