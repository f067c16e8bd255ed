package org.blocktrack.internal.simd;

import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** Makes the constants of the vector loops. Nothing loads it until one of those runs. */
final class Species {
  static final ValueLayout.OfInt FOUR_BYTES =
      ValueLayout.JAVA_INT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
  static final ValueLayout.OfShort TWO_BYTES =
      ValueLayout.JAVA_SHORT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

  private Species() {}

  static <E> VectorSpecies<E> of(Class<E> type, long bytes) {
    return VectorSpecies.of(type, VectorShape.forBitSize((int) bytes * Byte.SIZE));
  }

  /** For so many stored floats or doubles, or for the ints that bytes are widened to. */
  @SuppressWarnings("unchecked")
  static VectorSpecies<Number> ofStored(long width, int count) {
    VectorSpecies<? extends Number> species =
        width == 1
            ? of(int.class, Math.max(16, 4L * count))
            : width == Double.BYTES
                ? of(double.class, width * count)
                : of(float.class, Math.max(Long.BYTES, width * count));
    return (VectorSpecies<Number>) species;
  }
}
