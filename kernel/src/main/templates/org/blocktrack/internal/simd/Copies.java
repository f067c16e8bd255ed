package org.blocktrack.internal.simd;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.memory.StoredValues;

/**
 * One thread's arrays for the plain forms. A JVM reads an array quickly long before it has
 * optimised anything, and later turns simple loops over arrays into vectors.
 */
@SuppressWarnings("cast")
final class Copies {
  /** A shorter run is quicker where it lies. */
  static final int SHORTEST = 24;

  static final int LONGEST = 512;
  private static final int SLOTS = 12;

  /** The bytes of a number in the other precision. */
  private static final int OTHER = 12 - Float.BYTES;

  private static final ThreadLocal<Copies> OWN = new ThreadLocal<>();

  private final float[][] arrays = new float[SLOTS][LONGEST];
  private final byte[][] bytes = new byte[SLOTS][LONGEST];

  private final StoredValues others = new StoredValues(LONGEST, OTHER);

  private Copies() {}

  static Copies ofThisThread() {
    Copies own = OWN.get();
    if (own == null) {
      own = new Copies();
      OWN.set(own);
    }
    return own;
  }

  float[] array(int slot) {
    return arrays[slot];
  }

  byte[] bytes(int slot) {
    return bytes[slot];
  }

  /** Converts values of so many bytes each. */
  public float[] fetch(int slot, MemorySegment from, long at, int length, int width) {
    float[] copy = arrays[slot];
    if (width == Float.BYTES) {
      MemorySegment.copy(from, JAVA_FLOAT_UNALIGNED, at * width, copy, 0, length);
    } else if (width == 1) {
      byte[] narrow = fetchBytes(slot, from, at, length);
      for (int j = 0; j < length; j++) {
        copy[j] = narrow[j] & 0xff;
      }
    } else {
      others.copy(from, at, length, OTHER);
      others.convert(copy, length);
    }
    return copy;
  }

  public byte[] fetchBytes(int slot, MemorySegment from, long at, int length) {
    MemorySegment.copy(from, JAVA_BYTE, at, bytes[slot], 0, length);
    return bytes[slot];
  }

  public void put(int slot, MemorySegment to, long at, int length) {
    MemorySegment.copy(arrays[slot], 0, to, JAVA_FLOAT_UNALIGNED, at * Float.BYTES, length);
  }
}
