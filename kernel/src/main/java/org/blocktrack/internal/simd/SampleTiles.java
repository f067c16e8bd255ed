package org.blocktrack.internal.simd;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.stream.Stream;
import org.blocktrack.internal.memory.NativeMemory;
import org.blocktrack.internal.memory.Rows;

/** Calls a variant's tile loops on scratch memory, in turn through all their branches. */
final class SampleTiles {
  static final int CLASSES = TileKernels.CLASSES + 2;

  private static final int ROWS = RowKernels.TOGETHER;

  private final int lanes;
  private final Rows[] shapes;
  private final Tiles[] tiles;
  private final MemorySegment classVectors;
  private final int[] rows = new int[ROWS];
  private final double[] values = new double[CLASSES * ROWS];

  SampleTiles(Variant variant, MemorySegment zeros) {
    lanes = variant.lanes();
    MemorySegment panel =
        Arena.ofAuto().allocate(ROWS * (zeros.byteSize() + NativeMemory.CACHE_LINE));
    classVectors = Arena.ofAuto().allocate(CLASSES * zeros.byteSize());
    // Narrow, since a tile's loop is long and the interpreter slow.
    shapes = SampleCalls.shapes(variant, zeros, 5 * lanes, 6 * lanes - 1);
    tiles =
        Stream.of(shapes)
            .map(data -> new Tiles(variant, data.features(), CLASSES, panel))
            .toArray(Tiles[]::new);
  }

  void call(Loop loop, int number) {
    Tiles tiled = tiles[number % tiles.length];
    Rows data = shapes[number % tiles.length];
    int count = ROWS - 1 - number % 5;
    tiled.select(data, rows, count);
    if (loop == Loop.TILE_MARGINS) {
      tiled.margins(data, rows, count, classVectors, values);
    } else {
      int skipped = number % 3 * (lanes + 1);
      tiled.accumulate(
          data, rows, count, values, skipped, CLASSES * data.features() - skipped, classVectors);
    }
  }
}
