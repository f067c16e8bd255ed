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

  /**
   * Reads native memory at a byte offset. C2 folds a constant width to one load. C1 finds the
   * method too long to inline, so cold loops call its compiled form and skip the JDK's long chain
   * of checks.
   */
  public static double read(MemorySegment from, long offset, long width) {
    MemorySegment memory = NativeMemory.NATIVE.cast(from);
    if (width == 1) {
      return memory.get(ValueLayout.JAVA_BYTE, offset) & 0xff;
    }
    return width == 4
        ? memory.get(ValueLayout.JAVA_FLOAT_UNALIGNED, offset)
        : memory.get(ValueLayout.JAVA_DOUBLE_UNALIGNED, offset);
  }

  /** For floats and doubles only: bytes are data, which nothing here writes. */
  public static void write(MemorySegment to, long offset, long width, double value) {
    MemorySegment memory = NativeMemory.NATIVE.cast(to);
    if (width == 4) {
      memory.set(ValueLayout.JAVA_FLOAT_UNALIGNED, offset, (float) value);
    } else {
      memory.set(ValueLayout.JAVA_DOUBLE_UNALIGNED, offset, value);
    }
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

  public void set(MemorySegment to, long index, double value) {
    write(to, index * bytes, bytes, value);
  }
}
