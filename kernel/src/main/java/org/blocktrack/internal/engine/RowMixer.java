package org.blocktrack.internal.engine;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.blocktrack.internal.exchange.Team;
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

  private final Context context;
  private final Mixer round;
  private final Sweep[] sweeps;
  private final Sweep.Scratch[] scratch;
  private final List<List<Copy>> copies = new ArrayList<>();
  private final Team.Task sequel;
  private final Team.Task copyTask = this::copy;
  private final Team.Task sweepTask = this::sweep;

  private record Copy(MemorySegment from, MemorySegment to) {}

  private RowMixer(Context context, Mixer round, Sweep[] sweeps, int slots, Team.Task sequel) {
    this.context = context;
    this.round = round;
    this.sweeps = sweeps;
    this.sequel = sequel;
    scratch = new Sweep.Scratch[sweeps.length];
    int tile = Math.ceilDiv(context.features(), Workspace.PAGE) * Workspace.PAGE;
    Arrays.setAll(scratch, _ -> Sweep.Scratch.of(context, slots, tile));
    for (Sweep sweep : sweeps) {
      List<Copy> own = new ArrayList<>();
      for (int outsider : sweep.outsiders()) {
        MemorySegment[] rows = context.space().rows(2, context.features());
        sweep.hear(outsider, rows[0], rows[1]);
        own.add(new Copy(round.x.heard(outsider), rows[0]));
        own.add(new Copy(round.y.heard(outsider), rows[1]));
      }
      copies.add(own);
    }
  }

  /** Empty where it would not pay. The sequel takes an agent and the thread's number. */
  static Optional<RowMixer> of(Context context, Links links, Mixer round, Team.Task sequel) {
    long pairBytes = 2L * context.features() * context.element().bytes();
    int ranges = context.team().size();
    if (!(round instanceof NeighbourMixer)
        || context.exchange().size() > 1
        || context.agents() < ROWS_A_COPY * ranges
        || pairBytes * context.agents() < 2L * Costs.CACHE_BYTES) {
      return Optional.empty();
    }
    Sweep[] sweeps = new Sweep[ranges];
    Arrays.setAll(
        sweeps,
        range ->
            new Sweep(
                context,
                links,
                round.x,
                round.y,
                firstOf(range, ranges, context),
                firstOf(range + 1, ranges, context)));
    int slots = Stream.of(sweeps).mapToInt(Sweep::slots).max().orElseThrow();
    int outsiders = Stream.of(sweeps).mapToInt(sweep -> sweep.outsiders().length).sum();
    // The slots, the row being mixed and the next one must stay in cache together.
    return (slots + 2) * pairBytes < Costs.CACHE_BYTES
            && outsiders * ROWS_A_COPY <= context.agents()
        ? Optional.of(new RowMixer(context, round, sweeps, slots, sequel))
        : Optional.empty();
  }

  private static int firstOf(int range, int ranges, Context context) {
    return (int) ((long) range * context.agents() / ranges);
  }

  void mix(Pass pass, double step) {
    round.pass = pass;
    round.step = step;
    context.team().run(copyTask, sweeps.length, Double.POSITIVE_INFINITY);
    context.team().run(sweepTask, sweeps.length, Double.POSITIVE_INFINITY);
  }

  private void copy(int range, int member) {
    List<Copy> own = copies.get(range);
    for (int index = 0; index < own.size(); index++) {
      own.get(index).to.copyFrom(own.get(index).from);
    }
  }

  private void sweep(int range, int member) {
    for (int agent = firstOf(range, sweeps.length, context);
        agent < firstOf(range + 1, sweeps.length, context);
        agent++) {
      sweeps[range].mix(agent, round, 0, context.features(), scratch[member]);
      sequel.run(agent, member);
    }
  }
}
