package org.blocktrack.internal.engine;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.simd.Operand;
import org.jspecify.annotations.Nullable;

/** Mixing over a graph's links, in O(edges × n), with each row read from memory once. */
public final class NeighbourMixer extends Mixer {
  /** The slots should stay in cache, but not at the price of very short loops. */
  private static final int SCRATCH_BYTES = 24 << 10;

  private static final int SHORTEST_TILE = 256;

  private final Links links;
  private final MixPlan plan;
  private final int first;
  private final int firstLink;

  /** For each link into a local agent, its source's rows. */
  private final MemorySegment[] heardX;

  private final MemorySegment[] heardY;
  private final double[] rowSums;
  private final Scratch[] scratch;
  private double @Nullable [] shares;

  /** One thread's slots for old z and y, and its operands. */
  private record Scratch(
      MemorySegment z,
      MemorySegment y,
      Operand out,
      Operand self,
      Operand saved,
      Operand near,
      Operand far) {}

  public NeighbourMixer(Context context, Links links, SharedRows x, SharedRows y) {
    this(context, links, x, y, MixPlan.of(links, context.first(), context.local()));
  }

  private NeighbourMixer(Context context, Links links, SharedRows x, SharedRows y, MixPlan plan) {
    super(
        context,
        x,
        y,
        Math.max(SHORTEST_TILE, SCRATCH_BYTES / (2 * plan.slots() * context.element().bytes())),
        context.local() * 2 * Math.max(2.0, (double) links.source().length / links.agents()));
    this.links = links;
    this.plan = plan;
    first = context.first();
    firstLink = links.start()[first];
    int[] sources =
        Arrays.copyOfRange(links.source(), firstLink, links.start()[first + context.local()]);
    heardX = Arrays.stream(sources).mapToObj(x::heard).toArray(MemorySegment[]::new);
    heardY = Arrays.stream(sources).mapToObj(y::heard).toArray(MemorySegment[]::new);
    rowSums =
        IntStream.range(first, first + context.local()).mapToDouble(links::pushRowSum).toArray();
    scratch = new Scratch[context.team().size()];
    for (int member = 0; member < scratch.length; member++) {
      MemorySegment[] slots = context.space().rows(2, (long) plan.slots() * tile);
      scratch[member] =
          new Scratch(
              slots[0],
              slots[1],
              new Operand(),
              new Operand(),
              new Operand(),
              new Operand(),
              new Operand());
    }
  }

  /** Averages some columns of X and Y with other row-stochastic weights on the same links. */
  public void average(double[] weights, int from, int length) {
    shares = weights;
    mixColumns(Pass.STEP_THEN_MIX, 0, from, length);
    shares = null;
  }

  @Override
  void mixTile(int start, int length, int member) {
    Scratch own = scratch[member];
    for (int agent = 0; prelude != null && agent < rowSums.length; agent++) {
      prelude.apply(agent, start, length);
    }
    for (int agent = 0; agent < rowSums.length; agent++) {
      mixAgent(agent, start, length, own);
      if (pass.mixesX && !pass.stepsFirst) {
        ops.combine(
            x.row(agent), start, 1, x.row(agent), start, -step, own.y, slotOf(agent), length);
      }
    }
  }

  /**
   * Takes the neighbours two at a time. After the first two, the agent's old values are in its
   * slot.
   */
  private void mixAgent(int agent, int start, int length, Scratch own) {
    double stepFirst = pass.stepsFirst ? step : 0;
    double keep = pass.mixesY && shares == null ? rowSums[agent] : 1;
    own.saved.point(own.z, own.y, slotOf(agent), 0);
    Operand self = own.self.point(x.row(agent), y.row(agent), start, stepFirst);
    own.out.point(x.row(agent), y.row(agent), start, stepFirst).weigh(1, keep);
    int end = links.start()[first + agent + 1];
    int link = links.start()[first + agent];
    do {
      Operand near = link < end ? neighbour(own.near, agent, link, start, own) : self;
      Operand far = link + 1 < end ? neighbour(own.far, agent, link + 1, start, own) : self;
      ops.mix(own.out, self, own.saved, near, far, length);
      self = own.saved;
      own.out.point(x.row(agent), y.row(agent), start, 0).weigh(1, 1);
      link += 2;
    } while (link < end);
  }

  private Operand neighbour(Operand operand, int agent, int link, int start, Scratch own) {
    int source = links.source()[link] - first;
    if (source >= 0 && source < agent) {
      operand.point(own.z, own.y, slotOf(source), 0);
    } else {
      operand.point(
          heardX[link - firstLink], heardY[link - firstLink], start, pass.stepsFirst ? step : 0);
    }
    return shares == null
        ? operand.weigh(pass.mixesX ? links.pull()[link] : 0, pass.mixesY ? links.push()[link] : 0)
        : operand.weigh(shares[link], shares[link]);
  }

  private long slotOf(int agent) {
    return (long) plan.slot()[agent] * tile;
  }
}
