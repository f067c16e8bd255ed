package org.blocktrack.internal.engine;

import java.util.Arrays;
import org.blocktrack.internal.graph.Links;

/** Mixing over a graph's links, in O(edges × n), with each row read from memory once. */
public final class NeighbourMixer extends Mixer {
  /** The slots should stay in the first-level cache, but not at the price of very short loops. */
  private static final int SCRATCH_BYTES = 32 << 10;

  private static final int SHORTEST_TILE = 256;

  private final RangeMixer range;
  private final RangeMixer.Scratch[] scratch;

  public NeighbourMixer(Resources resources, Links links, SharedRows x, SharedRows y) {
    this(resources, links, x, y, new RangeMixer(resources, links, x, y, 0, resources.local()));
  }

  private NeighbourMixer(
      Resources resources, Links links, SharedRows x, SharedRows y, RangeMixer range) {
    super(
        resources,
        x,
        y,
        Math.max(SHORTEST_TILE, SCRATCH_BYTES / (2 * range.slots() * resources.element().bytes())),
        resources.local() * 2 * Math.max(2.0, (double) links.source().length / links.agents()));
    this.range = range;
    scratch = new RangeMixer.Scratch[resources.team().size()];
    Arrays.setAll(scratch, _ -> RangeMixer.Scratch.of(resources, range.slots(), tile));
  }

  /** After the links' weights have changed. */
  void reweigh() {
    range.reweigh();
  }

  /** Averages some columns of X and Y with other row-stochastic weights on the same links. */
  public void average(double[] weights, int from, int length) {
    shares = weights;
    mixColumns(MixingOrder.STEP_THEN_MIX, 0, from, length);
    shares = null;
  }

  @Override
  void mixTile(int start, int length, int member) {
    int agents = resources.local();
    for (int agent = 0; prelude != null && agent < agents; agent++) {
      prelude.apply(agent, start, length);
    }
    for (int agent = 0; agent < agents; agent++) {
      range.mix(agent, this, start, length, scratch[member]);
    }
  }
}
