package org.blocktrack.internal.simd;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;
import org.blocktrack.internal.memory.Labels;
import org.blocktrack.internal.memory.Rows;
import org.jspecify.annotations.Nullable;

/** Calls a variant's vector loops on scratch memory, in turn through all their branches. */
final class SampleCalls {
  private static final int ROWS = RowKernels.TOGETHER;

  private final Variant variant;
  private final VectorLoops vectors;
  private final DenseKernels dense;
  private final LogisticKernel logistic = new DoubleSimdLogistic();
  private final int lanes;
  private final MemorySegment zeros;
  private final Rows[] shapes;
  private final int[] rows = new int[ROWS];
  private final double[] values = new double[16 * ROWS];
  private final Operand pair;

  /** Made only for the tile loops, which few runs use. */
  private @Nullable SampleTiles tiles;

  SampleCalls(Variant variant) {
    this.variant = variant;
    vectors = variant.simdVectors();
    dense = variant.simdDense();
    lanes = variant.lanes();
    zeros = Arena.ofAuto().allocate(32L * lanes * Double.BYTES);
    shapes = shapes(variant, zeros, 28 * lanes, 25 * lanes - 1, 6 * lanes, lanes - 1);
    pair = new Operand().point(zeros, zeros, 0, 0);
  }

  static Rows[] shapes(Variant variant, MemorySegment zeros, int... widths) {
    Labels labels = new Labels(zeros);
    return IntStream.of(widths)
        .mapToObj(features -> Rows.dense(zeros, variant.stored(), features, labels))
        .toArray(Rows[]::new);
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
      case TILE_MARGINS, TILE_ACCUMULATE -> tiles().call(loop, number);
      case PROBABILITIES -> logistic.probabilities(values, SampleTiles.CLASSES, 2 * ROWS, 1, 1);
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

  private SampleTiles tiles() {
    if (tiles == null) {
      tiles = new SampleTiles(variant, zeros);
    }
    return tiles;
  }
}
