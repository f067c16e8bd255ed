package org.blocktrack.internal.memory;

import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import java.util.List;

/**
 * Labelled data rows: row-major, or compressed sparse rows when {@code starts} is not empty. An
 * entry stands for its stored value times {@code scale}.
 *
 * @param allOnes whether the rows are sparse and every stored value is 1, so that none need be read
 */
public record Rows(
    MemorySegment starts,
    MemorySegment columns,
    MemorySegment values,
    Element element,
    int features,
    Labels labels,
    double scale,
    boolean allOnes) {
  private static final boolean BIG_ENDIAN = ByteOrder.nativeOrder() == ByteOrder.BIG_ENDIAN;

  public static Rows dense(MemorySegment values, Element element, int features, Labels labels) {
    return new Rows(
        MemorySegment.NULL, MemorySegment.NULL, values, element, features, labels, 1, false);
  }

  public Rows with(double otherScale, boolean ones) {
    return new Rows(starts, columns, values, element, features, labels, otherScale, ones);
  }

  public Rows with(Labels others) {
    return new Rows(starts, columns, values, element, features, others, scale, allOnes);
  }

  /**
   * Whether they come from one call of a factory. The host may have refilled the same memory for
   * another.
   */
  @SuppressWarnings({"ReferenceEquality", "MemorySegmentReferenceEquality"})
  public boolean sharesFeaturesWith(Rows other) {
    return values == other.values && scale == other.scale;
  }

  public static long start(MemorySegment starts, int row) {
    return NativeMemory.NATIVE.cast(starts).get(JAVA_LONG_UNALIGNED, (long) row * Long.BYTES);
  }

  public static int column(MemorySegment columns, long entry) {
    return NativeMemory.NATIVE.cast(columns).get(JAVA_INT_UNALIGNED, entry * Integer.BYTES);
  }

  /** The column of this entry in the low half, and that of the next in the high one. */
  public static long twoColumns(MemorySegment columns, long entry) {
    long pair = NativeMemory.NATIVE.cast(columns).get(JAVA_LONG_UNALIGNED, entry * Integer.BYTES);
    return BIG_ENDIAN ? Long.rotateLeft(pair, Integer.SIZE) : pair;
  }

  public int count() {
    return labels.count();
  }

  public boolean sparse() {
    return starts.byteSize() > 0;
  }

  public long entries() {
    return start(count());
  }

  /** The index of the row's first entry. */
  public long start(int row) {
    return sparse() ? start(starts, row) : (long) row * features;
  }

  /** The column of a sparse entry. */
  public int column(long entry) {
    return column(columns, entry);
  }

  /** The stored value, before scaling. */
  public double value(long entry) {
    return element.get(values, entry);
  }

  /** As stored. */
  public double lastFeature(int row) {
    long last = start(row + 1) - 1;
    return !sparse() || (last >= start(row) && column(last) == features - 1) ? value(last) : 0;
  }

  public double label(int row) {
    return labels.at(row);
  }

  public List<MemorySegment> segments() {
    return labels.hasOffsets()
        ? List.of(starts, columns, values, labels.values(), labels.offsets())
        : List.of(starts, columns, values, labels.values());
  }
}
