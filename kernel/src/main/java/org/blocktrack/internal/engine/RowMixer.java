package org.blocktrack.internal.engine;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.blocktrack.internal.exchange.ThreadTeam;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.memory.Workspace;

/**
 * Mixes whole rows, and hands each agent on while its new x is still in cache. That saves the
 * gradient a trip to memory when the agents are too many for the cache but a few rows are not. Each
 * thread takes a range of agents, and reads copies of the rows just outside it.
 */
final class RowMixer {

  /** The copies may add at most one row in this many. */
  private static final int ROWS_A_COPY = 8;

  private final Resources resources;
  private final Mixer round;
  private final RangeMixer[] ranges;
  private final RangeMixer.Scratch[] scratch;
  private final List<List<Copy>> copies = new ArrayList<>();
  private final ThreadTeam.Task sequel;
  private final ThreadTeam.Task copyTask = this::copy;
  private final ThreadTeam.Task mixTask = this::mixRange;

  private record Copy(MemorySegment from, MemorySegment to) {}

  private RowMixer(
      Resources resources, Mixer round, RangeMixer[] ranges, int slots, ThreadTeam.Task sequel) {
    this.resources = resources;
    this.round = round;
    this.ranges = ranges;
    this.sequel = sequel;
    scratch = new RangeMixer.Scratch[ranges.length];
    int tile = Math.ceilDiv(resources.features(), Workspace.PAGE) * Workspace.PAGE;
    Arrays.setAll(scratch, _ -> RangeMixer.Scratch.of(resources, slots, tile));
    for (RangeMixer range : ranges) {
      List<Copy> own = new ArrayList<>();
      for (int outsider : range.outsiders()) {
        MemorySegment[] rows = resources.space().rows(2, resources.features());
        range.hear(outsider, rows[0], rows[1]);
        own.add(new Copy(round.x.heard(outsider), rows[0]));
        own.add(new Copy(round.y.heard(outsider), rows[1]));
      }
      copies.add(own);
    }
  }

  /** Empty where it would not pay. The sequel takes an agent and the thread's number. */
  static Optional<RowMixer> of(
      Resources resources, Links links, Mixer round, ThreadTeam.Task sequel) {
    long pairBytes = 2L * resources.features() * resources.element().bytes();
    int count = resources.team().size();
    if (!(round instanceof NeighbourMixer)
        || resources.exchange().size() > 1
        || resources.agents() < ROWS_A_COPY * count
        || pairBytes * resources.agents() < 2L * Costs.CACHE_BYTES) {
      return Optional.empty();
    }
    RangeMixer[] ranges = new RangeMixer[count];
    Arrays.setAll(
        ranges,
        range ->
            new RangeMixer(
                resources,
                links,
                round.x,
                round.y,
                firstOf(range, count, resources),
                firstOf(range + 1, count, resources)));
    int slots = Stream.of(ranges).mapToInt(RangeMixer::slots).max().orElseThrow();
    int outsiders = Stream.of(ranges).mapToInt(range -> range.outsiders().length).sum();
    // The slots, the row being mixed and the next one must stay in cache together.
    return (slots + 2) * pairBytes < Costs.CACHE_BYTES
            && outsiders * ROWS_A_COPY <= resources.agents()
        ? Optional.of(new RowMixer(resources, round, ranges, slots, sequel))
        : Optional.empty();
  }

  private static int firstOf(int range, int ranges, Resources resources) {
    return (int) ((long) range * resources.agents() / ranges);
  }

  void mix(MixingOrder pass, double step) {
    round.pass = pass;
    round.step = step;
    resources.team().run(copyTask, ranges.length, Double.POSITIVE_INFINITY);
    resources.team().run(mixTask, ranges.length, Double.POSITIVE_INFINITY);
  }

  private void copy(int range, int member) {
    List<Copy> own = copies.get(range);
    for (int index = 0; index < own.size(); index++) {
      own.get(index).to.copyFrom(own.get(index).from);
    }
  }

  private void mixRange(int range, int member) {
    for (int agent = firstOf(range, ranges.length, resources);
        agent < firstOf(range + 1, ranges.length, resources);
        agent++) {
      ranges[range].mix(agent, round, 0, resources.features(), scratch[member]);
      sequel.run(agent, member);
    }
  }
}
