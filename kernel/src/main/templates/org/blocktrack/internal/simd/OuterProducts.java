package org.blocktrack.internal.simd;

import static org.blocktrack.internal.simd.Lanes.COUNT;
import static org.blocktrack.internal.simd.Lanes.SIZE;
import static org.blocktrack.internal.simd.Lanes.load;
import static org.blocktrack.internal.simd.Lanes.mulAdd;
import static org.blocktrack.internal.simd.Lanes.plus;
import static org.blocktrack.internal.simd.Lanes.slice;
import static org.blocktrack.internal.simd.Lanes.splat;
import static org.blocktrack.internal.simd.Lanes.store;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Workspace;

/**
 * Sums uuᵀ over a group of rows, a tile of sums in registers at a time. The rows are cut into
 * strips of columns. One strip stays in the first-level cache while the features before it pass by.
 */
@SuppressWarnings({"cast", "NarrowCalculation"})
final class OuterProducts implements ProductKernels {
  private static final int MOST_FEATURES = 8;

  /**
   * The features of a tile, which divide a strip. Twenty-four sums need the registers of AVX-512,
   * and twelve would spill from those of AVX2.
   */
  private static final int FEATURES = Platform.BITS == 512 ? MOST_FEATURES : 3;

  /** The vectors of a strip. */
  private static final int STRIP = 3;

  private static final int SPAN = STRIP * COUNT;
  private static final int TILE = FEATURES * SPAN;

  private int features;
  private int stripCount;

  /** The zeros that fill up the first strip, where they meet fewer features than in the last. */
  private int padding;

  private final float[] strips;

  /** One of them on cache lines, which an array is not. */
  private final MemorySegment aligned;

  /** For each strip, its products with every feature up to its own last. */
  private final MemorySegment sums;

  private final Converter widen = Kernels.converter(Element.DOUBLE, Element.FLOAT);
  private final VectorKernels ops = new Elementwise();

  OuterProducts(int most, Workspace space) {
    stripCount = Math.ceilDiv(most, SPAN);
    strips = new float[stripCount * ROWS * SPAN];
    aligned = space.rows(1, (long) ROWS * SPAN, Element.FLOAT)[0];
    sums = space.rows(1, sumsAt(stripCount, 0), Element.FLOAT)[0];
  }

  @Override
  public void resize(int count) {
    features = count;
    stripCount = Math.ceilDiv(features, SPAN);
    padding = stripCount * SPAN - features;
    Arrays.fill(strips, 0, ROWS * SPAN, 0);
  }

  private static int place(int r, int padded) {
    return (padded / SPAN * ROWS + r) * SPAN + padded % SPAN;
  }

  /** The first feature of the next strip. */
  private int endOfStrip(int feature) {
    return ((feature + padding) / SPAN + 1) * SPAN - padding;
  }

  private static long sumsAt(long strip, int padded) {
    return (strip * (strip + 1) / 2 * SPAN + padded) * SPAN;
  }

  @Override
  public void put(int r, MemorySegment row) {
    for (int from = 0; from < features; from = endOfStrip(from)) {
      MemorySegment.copy(
          row,
          ValueLayout.JAVA_FLOAT_UNALIGNED,
          (long) from * SIZE,
          strips,
          place(r, from + padding),
          endOfStrip(from) - from);
    }
  }

  @Override
  public void put(int r, int[] columns, double[] values, int entries) {
    for (int from = 0; entries < features && from < features; from += SPAN) {
      Arrays.fill(strips, place(r, from), place(r, from) + SPAN, 0);
    }
    for (int entry = 0; entry < entries; entry++) {
      strips[place(r, columns[entry] + padding)] = (float) values[entry];
    }
  }

  @Override
  public void addGroup(int count) {
    for (int strip = 0; strip < stripCount; strip++) {

      MemorySegment.copy(
          strips, strip * ROWS * SPAN, aligned, ValueLayout.JAVA_FLOAT_UNALIGNED, 0, count * SPAN);
      for (int first = padding - padding % FEATURES;
          first < (strip + 1) * SPAN;
          first += FEATURES) {
        addTile(aligned, strips, place(0, first), count, sums, sumsAt(strip, first));
      }
    }
  }

  @InLanes
  @Counted
  private static void addTile(
      MemorySegment aligned,
      float[] strips,
      int factorsAt,
      int count,
      MemorySegment sums,
      long at) {
    MemorySegment strip = slice(aligned, 0, count * SPAN);
    MemorySegment tile = slice(sums, at, TILE);
    FloatVector zero = splat(0);
    FloatVector[] entry = new FloatVector[STRIP];
    FloatVector[][] sum = new FloatVector[MOST_FEATURES][STRIP];
    for (int c = 0; c < MOST_FEATURES; c++) {
      for (int k = 0; k < STRIP; k++) {
        sum[c][k] = zero;
      }
    }
    for (int j = 0; j < count * SPAN; j += SPAN) {
      for (int k = 0; k < STRIP; k++) {
        entry[k] = load(strip, j + k * COUNT);
      }
      for (int c = 0; c < MOST_FEATURES; c++) {
        if (c < FEATURES) {
          FloatVector factor = splat(strips[factorsAt + j + c]);
          for (int k = 0; k < STRIP; k++) {
            sum[c][k] = mulAdd(factor, entry[k], sum[c][k]);
          }
        }
      }
    }
    for (int c = 0; c < MOST_FEATURES; c++) {
      for (int k = 0; k < STRIP; k++) {
        if (c < FEATURES) {
          store(tile, c * SPAN + k * COUNT, plus(sum[c][k], load(tile, c * SPAN + k * COUNT)));
        }
      }
    }
  }

  @Override
  public void addRowTo(int feature, MemorySegment doubles, long at) {
    for (int from = feature, end; from < features; from = end) {
      end = endOfStrip(from);
      long start = sumsAt((from + padding) / SPAN, feature + padding) + (from + padding) % SPAN;
      widen.addConverted(doubles, at + from - feature, 1, sums, start, end - from);
    }
  }

  @Override
  public void clear() {
    ops.clear(sums, 0, (int) sumsAt(stripCount, 0));
  }
}
