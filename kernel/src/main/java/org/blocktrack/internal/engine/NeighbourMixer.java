package org.blocktrack.internal.engine;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.internal.graph.Links;

/** Mixing over a graph's links, in O(edges × n), with each row read from memory once. */
public final class NeighbourMixer extends Mixer {
  /** The slots should stay in the first-level cache, but not at the price of very short loops. */
  private static final int SCRATCH_BYTES = 32 << 10;

  private static final int SHORTEST_TILE = 256;

  private final Links links;
  private final MixPlan plan;
  private final int first;
  private final MemorySegment[][] stagedX;
  private final MemorySegment[][] stagedY;
  private final double[] rowSums;
  private final MemorySegment[] scratch;
  private double[] pull;
  private double[] push;
  private boolean reweighted;

  public NeighbourMixer(Context context, Links links, SharedRows x, SharedRows y) {
    this(context, links, x, y, MixPlan.of(links, context.first(), context.local()));
  }

  private NeighbourMixer(Context context, Links links, SharedRows x, SharedRows y, MixPlan plan) {
    super(
        context,
        x,
        y,
        Math.max(SHORTEST_TILE, SCRATCH_BYTES / (2 * plan.slots() * context.element().bytes())),
        context.local() * (2 + Math.max(2.0, (double) links.source().length / links.agents())));
    this.links = links;
    this.plan = plan;
    first = context.first();
    pull = links.pull();
    push = links.push();
    stagedX = rowsOf(plan, x);
    stagedY = rowsOf(plan, y);
    rowSums =
        IntStream.range(first, first + context.local()).mapToDouble(links::pushRowSum).toArray();
    scratch = context.space().rows(context.team().size(), 2L * plan.slots() * tile);
  }

  private static MemorySegment[][] rowsOf(MixPlan plan, SharedRows rows) {
    return Stream.of(plan.stagedAgents())
        .map(agents -> Arrays.stream(agents).mapToObj(rows::heard).toArray(MemorySegment[]::new))
        .toArray(MemorySegment[][]::new);
  }

  /** Averages some columns of X and Y with other row-stochastic weights on the same links. */
  public void average(double[] weights, int from, int length) {
    pull = weights;
    push = weights;
    reweighted = true;
    mixColumns(Pass.STEP_THEN_MIX, 0, from, length);
    pull = links.pull();
    push = links.push();
    reweighted = false;
  }

  @Override
  void mixTile(int start, int length, int member) {
    MemorySegment staged = scratch[member];
    for (int agent = 0; agent < rowSums.length; agent++) {
      stage(agent, start, length, staged);
      if (pass.mixesX) {
        MemorySegment row = x.row(agent);
        gather(row, start, length, staged, first + agent, 0, pull, 1);
        if (!pass.stepsFirst) {
          ops.combine(row, start, 1, row, start, -step, y.row(agent), start, length);
        }
      }
      if (pass.mixesY) {
        gather(
            y.row(agent),
            start,
            length,
            staged,
            first + agent,
            tile,
            push,
            reweighted ? 1 : rowSums[agent]);
      }
    }
  }

  private void stage(int agent, int start, int length, MemorySegment staged) {
    int[] agents = plan.stagedAgents()[agent];
    for (int s = 0; s < agents.length; s++) {
      prelude.apply(agents[s], start, length);
      long slot = offset(agents[s]);
      MemorySegment tracker = stagedY[agent][s];
      if (pass.stepsFirst) {
        ops.combine(staged, slot, 1, stagedX[agent][s], start, -step, tracker, start, length);
      } else if (pass.mixesX) {
        ops.scale(staged, slot, 1, stagedX[agent][s], start, length);
      }
      if (pass.mixesY) {
        ops.scale(staged, slot + tile, 1, tracker, start, length);
      }
    }
  }

  /** Takes the neighbours two at a time; an odd one out is paired with the agent itself. */
  private void gather(
      MemorySegment row,
      int start,
      int length,
      MemorySegment staged,
      int agent,
      int half,
      double[] weights,
      double keep) {
    long self = offset(agent) + half;
    int begin = links.start()[agent];
    int end = links.start()[agent + 1];
    int e = begin;
    do {
      boolean opening = e == begin;
      ops.blend(
          row,
          start,
          opening ? keep : 1,
          opening ? staged : row,
          opening ? self : start,
          staged,
          self,
          e < end ? weights[e] : 0,
          e < end ? offset(links.source()[e]) + half : self,
          e + 1 < end ? weights[e + 1] : 0,
          e + 1 < end ? offset(links.source()[e + 1]) + half : self,
          length);
      e += 2;
    } while (e < end);
  }

  private long offset(int agent) {
    return 2L * plan.slot()[agent] * tile;
  }
}
