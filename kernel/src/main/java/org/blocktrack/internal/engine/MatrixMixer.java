package org.blocktrack.internal.engine;

import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.function.Supplier;
import org.blocktrack.internal.exchange.ThreadTeam;
import org.blocktrack.internal.graph.Chebyshev;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.simd.VectorKernels;
import org.jspecify.annotations.Nullable;

/** MV for one matrix V. M is W, or a Chebyshev polynomial in W. */
public final class MatrixMixer {
  /**
   * A tile of one matrix, over all agents. A rule has several, which should stay in cache together.
   */
  private static final int TILE_BYTES = 48 << 10;

  private static final int SHORTEST_TILE = 256;
  public static final Mixer.Stage NOTHING = (_, _, _) -> {};

  private final Resources resources;
  private final Links links;
  private final double stretch;
  private final double[] weights;
  private final Buffer input;

  /** The rounds write to these in turn. */
  private final Buffer[] buffers;

  /** On a uniform complete graph, where no rows are exchanged. */
  private final @Nullable Mixer byMean;

  private final int tile;
  private final ThreadTeam.Task task = this::runTile;
  private Mixer.Stage before = NOTHING;
  private Mixer.Stage after = NOTHING;

  /**
   * The stages that a tile is to go through: −1 is before the rounds, and their number is after.
   */
  private int firstStage;

  private int lastStage;

  /** With, for each link into this process's agents, its source's row. */
  private record Buffer(SharedRows rows, LinkRows heard) {}

  /** V must be shared over the links that {@link #exchanged} gives. */
  public MatrixMixer(Resources resources, Links links, Chebyshev polynomial, SharedRows v) {
    this(
        resources,
        links,
        polynomial,
        v,
        SHORTEST_TILE,
        () -> resources.space().rows(resources.local(), resources.features()));
  }

  /** With the memory for each round's result from the caller. */
  public MatrixMixer(
      Resources resources,
      Links links,
      Chebyshev polynomial,
      SharedRows v,
      int shortestTile,
      Supplier<MemorySegment[]> results) {
    this.resources = resources;
    this.links = links;
    VectorKernels ops = resources.ops();
    stretch = polynomial.stretch();
    weights = new double[polynomial.rounds()];
    for (int round = 0; round < weights.length; round++) {
      weights[round] = polynomial.weight(round, round == 0 ? 0 : weights[round - 1]);
    }
    List<Links> exchanged = exchanged(links, polynomial);
    input = buffer(v, !exchanged.isEmpty());
    buffers = new Buffer[Math.min(2, polynomial.rounds())];
    for (int index = 0; index < buffers.length; index++) {
      boolean sent = index + 1 < polynomial.rounds();
      buffers[index] =
          buffer(new SharedRows(resources, results.get(), sent ? exchanged : List.of()), sent);
    }
    tile =
        Mixer.tileOf(
            resources,
            Math.max(shortestTile, TILE_BYTES / resources.local() / resources.element().bytes()));
    byMean =
        exchanged.isEmpty() ? new MeanMixer(resources, buffers[0].rows, buffers[0].rows) : null;
    if (byMean != null) {
      byMean.before(
          (agent, from, length) -> ops.scale(row(agent), from, 1, v.row(agent), from, length));
    }
  }

  /** None, if mixing is taking the mean. */
  public static List<Links> exchanged(Links links, Chebyshev polynomial) {
    return links.uniform() && polynomial.isPlain() ? List.of() : List.of(links);
  }

  private Buffer buffer(SharedRows rows, boolean sent) {
    return new Buffer(
        rows, new LinkRows(resources, links, rows.heardBy(links, 0, sent ? resources.local() : 0)));
  }

  /** V must have been published since it last changed. */
  public void mix() {
    mix(NOTHING, NOTHING, false);
  }

  /**
   * The first stage writes V, and the last reads MV. Where no message has to be waited for, each
   * tile of columns goes through everything while it is in cache.
   */
  public void mix(Mixer.Stage writeV, Mixer.Stage readMixed) {
    mix(writeV, readMixed, true);
  }

  private void mix(Mixer.Stage first, Mixer.Stage last, boolean staged) {
    before = first;
    after = last;
    if (byMean == null && resources.exchange().size() == 1) {
      run(-1, weights.length);
      return;
    }
    if (staged) {
      run(-1, -1);
      input.rows.publish();
    }
    if (byMean != null) {
      byMean.mix(MixingOrder.MIX_Y, 0);
    }
    for (int round = 0; byMean == null && round < weights.length; round++) {
      if (round > 0) {
        source(round).rows.publish();
      }
      source(round).rows.await();
      run(round, round);
    }
    run(weights.length, weights.length);
  }

  private void run(int from, int to) {
    firstStage = from;
    lastStage = to;
    double passes = (to - from + 1) * (resources.local() + input.heard.count() / 2.0);
    resources
        .team()
        .run(
            task,
            Math.ceilDiv(resources.features(), tile),
            passes * resources.passNanos(resources.features()));
  }

  private void runTile(int index, int member) {
    int from = index * tile;
    int length = Math.min(tile, resources.features() - from);
    int agents = resources.local();
    for (int stage = firstStage; stage <= lastStage; stage++) {
      for (int agent = 0; agent < agents; agent++) {
        if (stage < 0 || stage == weights.length) {
          (stage < 0 ? before : after).apply(agent, from, length);
        } else {
          mixAgent(stage, agent, from, length);
        }
      }
    }
  }

  /** What a round reads. */
  private Buffer source(int round) {
    return round <= 0 ? input : buffers[(round - 1) % 2];
  }

  /** A row of MV, which the caller may overwrite. */
  public MemorySegment row(int agent) {
    return source(weights.length).rows.row(agent);
  }

  /** The agent's row of two rounds ago counts as one more neighbour, and may be overwritten. */
  private void mixAgent(int round, int agent, int from, int length) {
    MemorySegment self = source(round).rows.row(agent);
    source(round)
        .heard
        .pull(
            agent,
            source(round + 1).rows.row(agent),
            self,
            self,
            weights[round] * stretch,
            1 - weights[round],
            source(round - 1).rows.row(agent),
            from,
            length);
  }
}
