package org.blocktrack.internal.simd;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.NativeMemory;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.Workspace;

/** Takes a group of dense rows through the tile loops, by way of a converted copy where need be. */
final class Tiles extends ClassRows {
  private final TileKernels kernels;
  private final PanelKernels converter;
  private final boolean copies;
  private final MemorySegment panel;
  private final long rowBytes;
  private final long[] starts = new long[MOST_ROWS + Platform.PADDING];

  /** How many of the group's rows the panel holds. */
  private int copied;

  Tiles(Variant variant, int features, int classes, MemorySegment panel) {
    super(classes);
    kernels = variant.tiles();
    converter = variant.simdDense();
    copies = needsCopy(variant);
    this.panel = panel;
    rowBytes =
        copies
            ? panelRowBytes(variant.precision(), features)
            : (long) features * variant.precision().bytes();
  }

  /** Float on stored doubles sums in half as many lanes, so it takes a class at a time. */
  static boolean fit(Variant variant, int features) {
    return Platform.BITS > 0
        && variant.stored().bytes() <= variant.precision().bytes()
        && features >= TileKernels.STRIP * variant.lanes()
        && features <= Platform.LONGEST_RUN;
  }

  private static boolean needsCopy(Variant variant) {
    return variant.stored() != variant.precision() || !variant.direct();
  }

  /** An odd number of cache lines, so that a column's lines do not share cache sets. */
  private static long panelRowBytes(Element precision, int features) {
    return (Math.ceilDiv((long) features * precision.bytes(), NativeMemory.CACHE_LINE) | 1)
        * NativeMemory.CACHE_LINE;
  }

  static MemorySegment panel(Variant variant, int features, int rows, Workspace space) {
    long bytes = needsCopy(variant) ? rows * panelRowBytes(variant.precision(), features) : 0;
    return space.rows(1, bytes, Element.UNSIGNED_BYTE)[0];
  }

  @Override
  public void select(Rows data, int[] rows, int count) {
    for (int r = 0; r < RowKernels.padded(count); r++) {
      starts[r] = (copies ? r : rows[r]) * rowBytes;
    }
    copied = 0;
    kernels.select(copies ? panel : data.values(), starts, count, data.features());
  }

  private void copyUpTo(Rows data, int[] rows, int end) {
    for (; copies && copied < end; copied += PanelKernels.COPIED) {
      converter.copyRows(data, rows, copied, panel, rowBytes);
    }
  }

  @Override
  public void margins(Rows data, int[] rows, int count, MemorySegment x, double[] out) {
    for (int r = 0; r < count; r += TileKernels.STRIP) {
      copyUpTo(data, rows, r + TileKernels.STRIP);
      for (int first = 0; first < classes; first += TileKernels.CLASSES) {
        kernels.margins(r, x, first, classes - 1, out);
      }
    }
  }

  @Override
  void accumulate(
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
    copyUpTo(data, rows, count);
    for (int c = first; c < end; c += TileKernels.CLASSES) {
      kernels.accumulate(
          weights, c, end - 1, from, length, out, outAt + (long) (c - first) * length);
    }
  }
}
