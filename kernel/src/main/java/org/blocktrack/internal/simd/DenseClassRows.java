package org.blocktrack.internal.simd;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.Workspace;

/**
 * Dense rows against several classes: in tiles once those are compiled, and until then one by one.
 */
final class DenseClassRows implements RowKernels {
  private final Handover handover;
  private final RowKernels plain;
  private final RowKernels tiles;
  private final int classes;

  private DenseClassRows(
      Variant variant, int features, int classes, int capacity, Workspace space) {
    this.classes = classes;
    handover = Handover.of(variant);
    plain = new ClassByClass(variant.plainDense(), variant.precision(), features, classes, space);
    tiles = new Tiles(variant, features, classes, Tiles.panel(variant, features, capacity, space));
  }

  /**
   * Rows that are narrower than a tile stay in the first-level cache from one class to the next.
   */
  static RowKernels of(Variant variant, int features, int classes, int capacity, Workspace space) {
    return Tiles.fit(variant, features)
        ? new DenseClassRows(variant, features, classes, capacity, space)
        : new ClassByClass(new DenseRows(variant), variant.precision(), features, classes, space);
  }

  @Override
  public void select(Rows data, int[] rows, int count) {
    tiles.select(data, rows, count);
  }

  @Override
  public void margins(Rows data, int[] rows, int count, MemorySegment x, double[] out) {
    (handover.vectors(Loop.TILE_MARGINS, (long) count * classes * data.features()) ? tiles : plain)
        .margins(data, rows, count, x, out);
  }

  @Override
  public void accumulate(
      Rows data, int[] rows, int count, double[] weights, int from, int length, MemorySegment out) {
    (handover.vectors(Loop.TILE_ACCUMULATE, (long) count * length) ? tiles : plain)
        .accumulate(data, rows, count, weights, from, length, out);
  }
}
