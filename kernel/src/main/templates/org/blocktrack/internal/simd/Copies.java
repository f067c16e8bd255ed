package org.blocktrack.internal.simd;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.lang.ref.WeakReference;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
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

  /** Weakly, or a host's thread would keep these classes from being unloaded. */
  private static final ThreadLocal<WeakReference<Copies>> OWN = new ThreadLocal<>();

  private static final Map<Thread, Copies> KEPT = Collections.synchronizedMap(new WeakHashMap<>());

  private final float[][] arrays = new float[SLOTS][LONGEST];
  private final byte[][] bytes = new byte[SLOTS][LONGEST];

  private final StoredValues others = new StoredValues(LONGEST, OTHER);

  private Copies() {}

  static Copies ofThisThread() {
    WeakReference<Copies> known = OWN.get();
    Copies own = known == null ? null : known.get();
    if (own == null) {
      own = new Copies();
      KEPT.put(Thread.currentThread(), own);
      OWN.set(new WeakReference<>(own));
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
