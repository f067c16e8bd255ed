package org.blocktrack.internal.simd;

import java.lang.foreign.MemorySegment;

/** A stretch of one agent's x and y, as the mixing kernel takes it. One thread reuses it. */
public final class Operand {

  MemorySegment x = MemorySegment.NULL;
  MemorySegment y = MemorySegment.NULL;
  long at;
  double step;
  double xWeight;
  double yWeight;

  /** The kernel reads z = x − step y and y, from this offset in both. */
  public Operand point(MemorySegment xRow, MemorySegment yRow, long offset, double stepSize) {
    x = xRow;
    y = yRow;
    at = offset;
    step = stepSize;
    return this;
  }

  public Operand weigh(double ofX, double ofY) {
    xWeight = ofX;
    yWeight = ofY;
    return this;
  }
}
