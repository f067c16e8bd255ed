package org.blocktrack.internal.simd;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.internal.memory.Labels;
import org.blocktrack.internal.memory.NativeMemory;
import org.blocktrack.internal.memory.Rows;

/** Calls a variant's vector loops on scratch memory, in turn through all their branches. */
final class SampleCalls {
  private static final int ROWS = RowKernels.TOGETHER;

  private static final int CLASSES = TileKernels.CLASSES + 2;

  private final MemorySegment classVectors;
  private final VectorLoops vectors;
  private final DenseKernels dense;
  private final LogisticKernel logistic = new DoubleSimdLogistic();
  private final int lanes;
  private final MemorySegment zeros;
  private final Rows[] shapes;
  private final int[] rows = new int[ROWS];
  private final double[] values = new double[16 * ROWS];
  private final Operand pair;
  private final Rows[] tileShapes;
  private final Tiles[] tiles;

  SampleCalls(Variant variant) {
    vectors = variant.simdVectors();
    dense = variant.simdDense();
    lanes = variant.lanes();
    zeros = Arena.ofAuto().allocate(32L * lanes * Double.BYTES);
    Labels labels = new Labels(zeros);
    shapes =
        IntStream.of(28 * lanes, 25 * lanes - 1, 6 * lanes, lanes - 1)
            .mapToObj(features -> Rows.dense(zeros, variant.stored(), features, labels))
            .toArray(Rows[]::new);
    MemorySegment panel =
        Arena.ofAuto().allocate(ROWS * (zeros.byteSize() + NativeMemory.CACHE_LINE));
    classVectors = Arena.ofAuto().allocate(CLASSES * zeros.byteSize());
    // Narrow, since a tile's loop is long and the interpreter slow.
    tileShapes =
        IntStream.of(5 * lanes, 6 * lanes - 1)
            .mapToObj(features -> Rows.dense(zeros, variant.stored(), features, labels))
            .toArray(Rows[]::new);
    tiles =
        Stream.of(tileShapes)
            .map(data -> new Tiles(variant, data.features(), CLASSES, panel))
            .toArray(Tiles[]::new);
    pair = new Operand().point(zeros, zeros, 0, 0);
  }

  void call(Loop loop, int number) {
    MemorySegment z = zeros;
    Rows data = shapes[number % shapes.length];
    int length = Math.max(lanes, data.features());
    switch (loop) {
      case COMBINE_TWO -> vectors.combine(z, 1, z, 1, z, length);
      case COMBINE_THREE -> vectors.combine(z, 1, z, 1, z, 1, z, 0, length);
      case BLEND -> vectors.blend(z, z, z, 1, z, 1, z, 1, z, 0, length);
      case BLEND_TWO -> vectors.blend(z, z, 1, z, 1, z, 0, length);
      case MULTIPLY -> vectors.multiply(z, z, z, 0, length);
      case TRACK -> vectors.track(z, 0, 1, z, 0, z, 0, length);
      case MIX -> vectors.mix(pair, pair, pair, pair, 1, 0, length & -lanes);
      case MIX_MORE -> vectors.mixMore(pair, pair, pair, pair, 0, length & -lanes);
      case DECAY -> vectors.decay(z, z, 0, 1, 1, length);
      case SHRINK -> vectors.shrink(z, 1, z, -1, 1, 0, length);
      case TILE_MARGINS, TILE_ACCUMULATE -> callTiles(loop, number);
      case PROBABILITIES -> logistic.probabilities(values, CLASSES, 2 * ROWS, 1, 1);
      case LARGER -> vectors.larger(z, z, 0, length);
      case ROUND -> vectors.round(z, 1, length);
      case CLEAR -> vectors.clear(z, 0, length);
      case MARGINS -> dense.margins(data, rows, ROWS, z, values);
      case ACCUMULATE -> dense.accumulate(data, rows, ROWS, values, 0, data.features(), z);
      case DOT -> values[0] = dense.dot(z, z, length);
      case CONVERT -> dense.addConverted(z, 0, 1, z, 0, length);
      case SLOPES -> logistic.slopes(values, values, values.length, 1, 1);
    }
  }

  private void callTiles(Loop loop, int number) {
    Tiles tiled = tiles[number % tiles.length];
    Rows data = tileShapes[number % tiles.length];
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
