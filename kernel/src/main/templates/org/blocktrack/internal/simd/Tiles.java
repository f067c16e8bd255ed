package org.blocktrack.internal.simd;

import static org.blocktrack.internal.simd.Lanes.COUNT;
import static org.blocktrack.internal.simd.Lanes.SIZE;
import static org.blocktrack.internal.simd.Lanes.load;
import static org.blocktrack.internal.simd.Lanes.mulAdd;
import static org.blocktrack.internal.simd.Lanes.slice;
import static org.blocktrack.internal.simd.Lanes.splat;
import static org.blocktrack.internal.simd.Lanes.store;
import static org.blocktrack.internal.simd.Lanes.write;

import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.FloatVector;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.Workspace;

/**
 * Dense rows against several classes, a tile of sums in registers at a time. The loops work on a
 * {@link Panel} and on copies of a chunk of columns, all padded with zeros, so they have no edges.
 */
@SuppressWarnings({"cast", "NarrowCalculation"})
final class Tiles extends ClassRows {
  private static final int CLASSES = 5;
  private static final int WIDEST_STRIP = 4;

  /**
   * The vectors that a tile has for each class. Twenty sums need the registers of AVX-512 or ARM.
   */
  private static final int STRIP = Platform.BITS == 256 || Platform.BITS == 0 ? 2 : WIDEST_STRIP;

  private static final int SPAN = STRIP * COUNT;

  /** The most columns whose copies for a tile's classes take half of the first-level cache. */
  private static final int CHUNK = 3328 / SIZE;

  /** A line more, so that the classes do not share cache sets. */
  private static final int PITCH = CHUNK + 64 / SIZE;

  private final Panel panel;
  private final VectorKernels ops = new Elementwise();

  /** A chunk of x, or of the gradient, for a tile's classes. */
  private final MemorySegment chunk;

  private final float[] parts = new float[Sums.room(CLASSES * MOST_ROWS)];
  private final float[] factors = new float[CLASSES * MOST_ROWS + Platform.PADDING];

  Tiles(Panel panel, int classes, Workspace space) {
    super(classes);
    this.panel = panel;
    chunk = space.rows(1, (long) CLASSES * PITCH, Element.FLOAT)[0];
  }

  @Override
  public void select(Rows data, int[] rows, int count) {
    panel.fill(data, rows, count);
  }

  @Override
  public void margins(Rows data, int[] rows, int count, MemorySegment x, double[] out) {
    int n = data.features();
    int pitch = RowKernels.padded(count);
    for (int first = 0; first < classes; first += CLASSES) {
      int taken = Math.min(CLASSES, classes - first);
      for (int from = 0, columns; from < n; from += columns) {
        columns = Math.min(CHUNK, n - from);
        int padded = (columns + COUNT - 1) & -COUNT;
        for (int c = 0; c < taken; c++) {
          ops.clear(chunk, c * PITCH + padded - COUNT, COUNT);
          ops.scale(chunk, (long) c * PITCH, 1, x, (long) (first + c) * n + from, columns);
        }
        for (int r = 0; r < count; r += STRIP) {
          multiplyAlong(
              panel.rows(),
              r * panel.pitch() + from,
              panel.pitch(),
              chunk,
              parts,
              r,
              pitch,
              padded);
        }
        Sums.ofLanes(parts, taken * pitch, COUNT);
        keepMargins(out, first * pitch, taken * pitch, from > 0);
      }
    }
  }

  private void keepMargins(double[] out, int outAt, int count, boolean begun) {
    for (int at = 0; at < count; at++) {
      out[outAt + at] = (begun ? out[outAt + at] : 0) + parts[at];
    }
  }

  /** The products of a strip of rows with each class. Vector c × pitch + r gets that of row r. */
  @InLanes
  private static void multiplyAlong(
      MemorySegment rows,
      long start,
      long width,
      MemorySegment chunk,
      float[] parts,
      int r,
      int pitch,
      int length) {
    MemorySegment[] row = new MemorySegment[WIDEST_STRIP];
    MemorySegment[] point = new MemorySegment[CLASSES];
    for (int k = 0; k < WIDEST_STRIP; k++) {
      if (k < STRIP) {
        row[k] = slice(rows, start + k * width, length);
      }
    }
    for (int c = 0; c < CLASSES; c++) {
      point[c] = slice(chunk, (long) c * PITCH, length);
    }
    FloatVector zero = splat(0);
    FloatVector[] entry = new FloatVector[WIDEST_STRIP];
    FloatVector[][] sum = new FloatVector[CLASSES][WIDEST_STRIP];
    for (int c = 0; c < CLASSES; c++) {
      for (int k = 0; k < WIDEST_STRIP; k++) {
        sum[c][k] = zero;
      }
    }
    for (int j = 0; j <= length - COUNT; j += COUNT) {
      for (int k = 0; k < WIDEST_STRIP; k++) {
        entry[k] = k < STRIP ? load(row[k], j) : zero;
      }
      for (int c = 0; c < CLASSES; c++) {
        FloatVector factor = load(point[c], j);
        for (int k = 0; k < WIDEST_STRIP; k++) {
          sum[c][k] = k < STRIP ? mulAdd(factor, entry[k], sum[c][k]) : zero;
        }
      }
    }
    for (int c = 0; c < CLASSES; c++) {
      for (int k = 0; k < WIDEST_STRIP; k++) {
        if (k < STRIP) {
          write(parts, (c * pitch + r + k) * COUNT, sum[c][k]);
        }
      }
    }
  }

  @Override
  public void accumulate(
      Rows data,
      int[] rows,
      int count,
      double[] weights,
      int first,
      int end,
      int from,
      int length,
      MemorySegment out,
      int outAt) {
    int pitch = RowKernels.padded(count);
    for (int tile = first; tile < end; tile += CLASSES) {
      int taken = Math.min(CLASSES, end - tile);
      for (int c = 0; c < taken; c++) {
        for (int r = 0; r < count; r++) {
          factors[r * CLASSES + c] = (float) weights[(tile + c) * pitch + r];
        }
      }
      for (int done = 0, columns; done < length; done += columns) {
        int skipped = (from + done) % SPAN;
        columns = Math.min(CHUNK - skipped, length - done);
        multiplyAcross(
            panel.rows(),
            from + done - skipped,
            panel.pitch(),
            count,
            factors,
            chunk,
            Math.ceilDiv(skipped + columns, SPAN));
        for (int c = 0; c < taken; c++) {
          long at = outAt + (long) (tile + c - first) * length + done;
          ops.combine(out, at, 1, out, at, 1, chunk, c * PITCH + skipped, columns);
        }
      }
    }
  }

  /** Sets so many strips of the chunk to each class's weighted sum of the rows. */
  @InLanes
  private static void multiplyAcross(
      MemorySegment rows,
      int from,
      long width,
      int count,
      float[] factors,
      MemorySegment chunk,
      int strips) {
    MemorySegment out = slice(chunk, 0, (long) CLASSES * PITCH);
    FloatVector zero = splat(0);
    FloatVector[] entry = new FloatVector[WIDEST_STRIP];
    FloatVector[][] sum = new FloatVector[CLASSES][WIDEST_STRIP];
    for (int j = 0; j < strips * SPAN; j += SPAN) {
      for (int c = 0; c < CLASSES; c++) {
        for (int k = 0; k < WIDEST_STRIP; k++) {
          sum[c][k] = zero;
        }
      }
      long at = (long) from + j;
      for (int f = 0; f < count * CLASSES; f += CLASSES) {
        MemorySegment strip = slice(rows, at, SPAN);
        for (int k = 0; k < WIDEST_STRIP; k++) {
          entry[k] = k < STRIP ? load(strip, k * COUNT) : zero;
        }
        at += width;
        for (int c = 0; c < CLASSES; c++) {
          FloatVector factor = splat(factors[f + c]);
          for (int k = 0; k < WIDEST_STRIP; k++) {
            sum[c][k] = k < STRIP ? mulAdd(factor, entry[k], sum[c][k]) : zero;
          }
        }
      }
      for (int c = 0; c < CLASSES; c++) {
        for (int k = 0; k < WIDEST_STRIP; k++) {
          if (k < STRIP) {
            store(out, c * PITCH + j + k * COUNT, sum[c][k]);
          }
        }
      }
    }
  }
}
