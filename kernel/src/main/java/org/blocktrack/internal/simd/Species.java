package org.blocktrack.internal.simd;

import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorShuffle;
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

  /** For so many stored floats or doubles. */
  static VectorSpecies<?> ofStored(long width, int count) {
    long bytes = Math.max(Long.BYTES, width * count);
    return width == Double.BYTES ? of(double.class, bytes) : of(float.class, bytes);
  }

  /** Exchanges the lanes whose numbers differ in this bit. */
  static <E> VectorShuffle<E> swap(VectorSpecies<E> species, int bit) {
    int[] sources = new int[species.length()];
    for (int lane = 0; lane < sources.length; lane++) {
      sources[lane] = (lane ^ bit) % sources.length;
    }
    return VectorShuffle.fromArray(species, sources, 0);
  }

  /** The lanes whose numbers have this bit. */
  static <E> VectorMask<E> upper(VectorSpecies<E> species, int bit) {
    boolean[] set = new boolean[species.length()];
    for (int lane = 0; lane < set.length; lane++) {
      set[lane] = (lane & bit) != 0;
    }
    return VectorMask.fromArray(species, set, 0);
  }
}
