package org.blocktrack.internal.memory;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/** A run of stored values, copied to the heap in their own type. A constant width folds away. */
public final class StoredValues {
  private final byte[] bytes;
  private final float[] floats;
  private final double[] doubles;

  public StoredValues(int capacity, long width) {
    bytes = new byte[width == 1 ? capacity : 0];
    floats = new float[width == Float.BYTES ? capacity : 0];
    doubles = new double[width == Double.BYTES ? capacity : 0];
  }

  public void copy(MemorySegment values, long from, int length, long width) {
    if (width == 1) {
      MemorySegment.copy(values, ValueLayout.JAVA_BYTE, from, bytes, 0, length);
    } else if (width == Float.BYTES) {
      MemorySegment.copy(values, ValueLayout.JAVA_FLOAT_UNALIGNED, from * width, floats, 0, length);
    } else {
      MemorySegment.copy(
          values, ValueLayout.JAVA_DOUBLE_UNALIGNED, from * width, doubles, 0, length);
    }
  }

  /** From floats. */
  public void convert(double[] out, int length) {
    for (int j = 0; j < length; j++) {
      out[j] = floats[j];
    }
  }

  /** From doubles. */
  public void convert(float[] out, int length) {
    for (int j = 0; j < length; j++) {
      out[j] = (float) doubles[j];
    }
  }

  public double get(int index, long width) {
    return width == 1 ? bytes[index] & 0xff : width == Float.BYTES ? floats[index] : doubles[index];
  }
}
