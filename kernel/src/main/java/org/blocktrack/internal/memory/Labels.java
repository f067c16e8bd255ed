package org.blocktrack.internal.memory;

import java.lang.foreign.MemorySegment;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The label of each row. Labels that are all ±1 are also kept as bits, which stay in cache. */
public final class Labels {
  private static final long ONE = Double.doubleToRawLongBits(1);

  private static final float[] SIGNS = {1, -1};

  private final MemorySegment values;

  /** What is added to each row's margin; empty if nothing is. */
  private final MemorySegment offsets;

  private final long @Nullable [] negatives;

  /** From native doubles, which must not change. */
  public Labels(MemorySegment values) {
    this(values, MemorySegment.NULL);
  }

  public Labels(MemorySegment values, MemorySegment offsets) {
    this(values, offsets, true);
  }

  /** Labels that the host may overwrite. */
  public static Labels live(MemorySegment values) {
    return new Labels(values, MemorySegment.NULL, false);
  }

  private Labels(MemorySegment values, MemorySegment offsets, boolean fixed) {
    this.values = values;
    this.offsets = offsets;
    long[] bits = new long[Math.ceilDiv(count(), Long.SIZE)];
    int row = 0;
    for (int one = Stride.of(1); row < count() && Math.abs(at(row)) == 1; row += one) {
      bits[row / Long.SIZE] |= at(row) < 0 ? 1L << row : 0;
    }
    negatives = fixed && row == count() ? bits : null;
  }

  public MemorySegment values() {
    return values;
  }

  public MemorySegment offsets() {
    return offsets;
  }

  public boolean hasOffsets() {
    return offsets.byteSize() > 0;
  }

  public double offset(int row) {
    return hasOffsets() ? Element.read(offsets, (long) row * Double.BYTES, Double.BYTES) : 0;
  }

  /** Whether the labels are fixed, and each is +1 or −1. */
  public boolean areSigns() {
    return negatives != null;
  }

  public int count() {
    return (int) (values.byteSize() / Double.BYTES);
  }

  public double at(int row) {
    return Element.read(values, (long) row * Double.BYTES, Double.BYTES);
  }

  /** out[r] = the label of rows[r]. */
  public void fetch(int[] rows, int count, double[] out) {
    long[] bits = negatives;
    if (bits == null) {
      for (int r = 0; r < count; r += Stride.of(1)) {
        out[r] = at(rows[r]);
      }
      return;
    }
    for (int r = 0; r < count; r++) {
      out[r] = Double.longBitsToDouble(ONE | bits[rows[r] >>> 6] >>> rows[r] << 63);
    }
  }

  /** The same in float, for labels that are signs. */
  public void fetch(int[] rows, int count, float[] out) {
    long[] bits = Objects.requireNonNull(negatives);
    for (int r = 0; r < count; r++) {
      out[r] = SIGNS[(int) (bits[rows[r] >>> 6] >>> rows[r]) & 1];
    }
  }
}
