package org.blocktrack.internal.engine;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.simd.Converter;
import org.blocktrack.internal.simd.Kernels;
import org.blocktrack.internal.simd.VectorKernels;

/** Mixing on a uniform complete graph, which is taking the mean: O(mn), summed in double. */
final class MeanMixer extends Mixer {
  private static final int LONGEST_TILE = 1024;

  private final VectorKernels doubles = Kernels.vectors(Element.DOUBLE);
  private final Converter widen;
  private final Converter narrow;
  private final boolean distributed;

  /**
   * Each tile's sums of X then of Y: a tile for each thread, or every tile if ranks must add them.
   */
  private final MemorySegment sums;

  private final MemorySegment[] means;
  private boolean summing;

  MeanMixer(Resources resources, SharedRows x, SharedRows y) {
    super(resources, x, y, LONGEST_TILE, 4.0 * resources.local());
    widen = Kernels.converter(Element.DOUBLE, resources.element());
    narrow = Kernels.converter(resources.element(), Element.DOUBLE);
    distributed = resources.exchange().size() > 1;
    sums =
        resources
            .space()
            .doubles(2L * (distributed ? resources.features() : tile * resources.team().size()));
    means = resources.space().rows(resources.team().size(), tile);
  }

  @Override
  public void mix(MixingOrder what, double stepSize) {
    summing = true;
    super.mix(what, stepSize);
    if (distributed) {
      resources.exchange().sum(sums, 2L * resources.features());
      summing = false;
      super.mix(what, stepSize);
    }
  }

  @Override
  void mixTile(int start, int length, int member) {
    // Ranks may tile differently, so the shared layout is all of X, then all of Y.
    long xAt = distributed ? start : 2L * member * tile;
    long yAt = xAt + (distributed ? resources.features() : tile);
    if (summing) {
      doubles.clear(sums, xAt, length);
      doubles.clear(sums, yAt, length);
      for (int agent = 0; agent < resources.local(); agent++) {
        if (prelude != null) {
          prelude.apply(agent, start, length);
        }
        widen.addConverted(sums, xAt, 1, x.row(agent), start, length);
        widen.addConverted(sums, yAt, 1, y.row(agent), start, length);
      }
    }
    if (!summing || !distributed) {
      double share = 1.0 / resources.agents();
      doubles.combine(
          sums, xAt, share, sums, xAt, pass.stepsFirst ? -step * share : 0, sums, yAt, length);
      doubles.scale(sums, yAt, share, sums, yAt, length);
      if (pass.mixesX) {
        spread(x, xAt, pass.stepsFirst ? 0 : -step, start, length, means[member]);
      }
      if (pass.mixesY) {
        spread(y, yAt, 0, start, length, means[member]);
      }
    }
  }

  private void spread(
      SharedRows rows, long sumAt, double ofTracker, int start, int length, MemorySegment mean) {
    ops.clear(mean, 0, length);
    narrow.addConverted(mean, 0, 1, sums, sumAt, length);
    // A decay by 1 only flushes what would turn subnormal.
    ops.decay(mean, mean, 0, 1, 0, length);
    for (int agent = 0; agent < resources.local(); agent++) {
      ops.combine(rows.row(agent), start, 1, mean, 0, ofTracker, y.row(agent), start, length);
    }
  }
}
