package org.blocktrack.internal.engine;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.simd.Converter;
import org.blocktrack.internal.simd.Kernels;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the rounding error in the tracking invariant. In float the column sums of Y drift from
 * those of G for good, and the drift acts as a false gradient. So now and then it is measured in
 * double and taken out of every agent alike. In double it stays below any tolerance.
 */
public final class DriftCorrection {
  private static final long PERIOD = 1024;

  private final Resources resources;
  private final SharedRows y;

  private final @Nullable MemorySegment drift;
  private final Converter widen;
  private final Converter narrow;
  private final List<Held> underWay = new ArrayList<>();
  private long period = PERIOD;
  private Blocks weighed;
  private Mass mass = (_, _) -> 1;

  /** The weight of an agent's tracker on one block. Each block's weights sum to m. */
  @FunctionalInterface
  public interface Mass {
    double of(int agent, int block);
  }

  private record Held(double share, MemorySegment row) {}

  DriftCorrection(Resources resources, SharedRows y) {
    this.resources = resources;
    this.y = y;
    widen = Kernels.converter(Element.DOUBLE, resources.element());
    narrow = Kernels.converter(resources.element(), Element.DOUBLE);

    drift =
        resources.element() == Element.FLOAT
            ? resources.space().doubles(resources.features())
            : null;
    weighed = Blocks.even(resources.features(), 1);
  }

  public void weigh(Blocks blocks, Mass weights) {
    weighed = blocks;
    mass = weights;
  }

  /** For a rule in which part of Y is on its way: share × this row counts as in Y too. */
  public void count(double share, MemorySegment row) {
    underWay.add(new Held(share, row));
  }

  /** For rules that wake a few agents an iteration, so that the cost stays O(n) a step. */
  public void slowToGossip() {
    period = PERIOD * resources.agents();
  }

  public void restoreIfDue(long iteration, StoredGradients stored) {
    if (drift == null || (iteration + 1) % period != 0) {
      return;
    }
    int n = resources.features();
    drift.fill((byte) 0);
    for (int agent = 0; agent < resources.local(); agent++) {
      for (int block = 0; block < weighed.count(); block++) {
        int from = weighed.from(block);
        widen.addConverted(
            drift, from, mass.of(agent, block), y.row(agent), from, weighed.length(block));
      }
      widen.addConverted(
          drift,
          stored.from(agent),
          -1,
          stored.row(agent),
          0,
          stored.to(agent) - stored.from(agent));
    }
    for (int index = 0; index < underWay.size(); index++) {
      widen.addConverted(drift, 0, underWay.get(index).share, underWay.get(index).row, 0, n);
    }
    resources.exchange().sum(drift, n);
    for (int agent = 0; agent < resources.local(); agent++) {
      narrow.addConverted(y.row(agent), 0, -1.0 / resources.agents(), drift, 0, n);
    }
  }
}
