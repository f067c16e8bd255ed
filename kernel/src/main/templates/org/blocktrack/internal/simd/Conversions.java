package org.blocktrack.internal.simd;

import static org.blocktrack.internal.simd.Lanes.COUNT;
import static org.blocktrack.internal.simd.Lanes.STORED;
import static org.blocktrack.internal.simd.Lanes.entries;
import static org.blocktrack.internal.simd.Lanes.fill;
import static org.blocktrack.internal.simd.Lanes.load;
import static org.blocktrack.internal.simd.Lanes.mulAdd;
import static org.blocktrack.internal.simd.Lanes.slice;
import static org.blocktrack.internal.simd.Lanes.splat;
import static org.blocktrack.internal.simd.Lanes.store;
import static org.blocktrack.internal.simd.Lanes.storedSlice;
import static org.blocktrack.internal.simd.Lanes.write;

import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.FloatVector;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Stride;

/** Loops that convert runs of stored values. */
@SuppressWarnings("cast")
final class Conversions implements Converter {
  /** {@link Converter#COPIED}, as a literal for the build to unroll by. */
  private static final int ROWS = 4;

  @Override
  public void addConverted(
      MemorySegment out,
      long outAt,
      double factor,
      MemorySegment values,
      long valuesAt,
      int length) {
    MemorySegment outs = slice(out, outAt, length);
    MemorySegment run = storedSlice(values, valuesAt, length);
    fill(outs, length, j -> mulAdd(splat(factor), entries(run, j), load(outs, j)));
  }

  /** Several rows keep as many memory streams in flight. */
  @Override
  public void copyRows(
      MemorySegment values,
      int[] rows,
      int r,
      long width,
      MemorySegment panel,
      long pitch,
      int length) {
    MemorySegment[] row = new MemorySegment[ROWS];
    MemorySegment[] copy = new MemorySegment[ROWS];
    for (int k = 0; k < ROWS; k++) {
      row[k] = storedSlice(values, rows[r + k] * width, length);
      copy[k] = slice(panel, (r + k) * pitch, length);
    }
    for (int j = 0; j < length; j += COUNT) {
      for (int k = 0; k < ROWS; k++) {
        store(copy[k], j, entries(row[k], j));
      }
    }
  }

  @Override
  public double dot(MemorySegment p, MemorySegment q, int length) {
    float[] parts = Copies.ofThisThread().array(0);
    int whole = length & -COUNT;
    multiply(p, q, parts, whole);
    float sum = 0;
    for (int lane = 0; lane < COUNT; lane++) {
      sum += parts[lane];
    }
    for (long j = whole, one = Stride.of(1); j < length; j += one) {
      sum += (float) (Element.read(p, j * STORED, STORED) * Element.read(q, j * STORED, STORED));
    }
    return sum;
  }

  @InLanes
  private static void multiply(MemorySegment p, MemorySegment q, float[] parts, int length) {
    MemorySegment ps = storedSlice(p, 0, length);
    MemorySegment qs = storedSlice(q, 0, length);
    FloatVector sum = splat(0);
    for (int j = 0; j <= length - COUNT; j += COUNT) {
      FloatVector left = entries(ps, j);
      sum = mulAdd(left, entries(qs, j), sum);
    }
    write(parts, 0, sum);
  }
}
