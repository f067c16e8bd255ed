package org.blocktrack.internal.engine;

import org.blocktrack.internal.exchange.ThreadTeam;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.memory.Workspace;
import org.blocktrack.internal.simd.VectorKernels;
import org.jspecify.annotations.Nullable;

/** Mixes X and Y in place, a tile of columns at a time. Threads share out the tiles. */
public abstract sealed class Mixer permits NeighbourMixer, MeanMixer, ChebyshevMixer {
  private static final int TILE_ALIGNMENT = 64;

  final Resources resources;
  final VectorKernels ops;
  final SharedRows x;
  final SharedRows y;
  final int tile;
  private final double passes;
  private final ThreadTeam.Task task = this::runTile;

  MixingOrder pass = MixingOrder.STEP_THEN_MIX;
  double step;

  /** Weights to use in place of the links' own. */
  double @Nullable [] shares;

  @Nullable Stage prelude;
  private int from;
  private int to;

  /** Work on one agent's tile of columns. */
  @FunctionalInterface
  public interface Stage {
    void apply(int agent, int from, int length);
  }

  Mixer(Resources resources, SharedRows x, SharedRows y, int longestTile, double passes) {
    this.resources = resources;
    this.x = x;
    this.y = y;
    this.passes = passes;
    ops = resources.ops();
    tile = tileOf(resources, longestTile);
  }

  /** The length of even tiles, as many for each thread. */
  static int tileOf(Resources resources, int longestTile) {
    int team = resources.team().size();
    int tiles = Math.ceilDiv(Math.ceilDiv(resources.features(), longestTile), team) * team;
    int even = Math.ceilDiv(resources.features(), tiles);
    // Whole pages keep the slots in step with the rows; see Workspace.
    int page = Workspace.PAGE / resources.element().bytes();
    int alignment = even > page ? page : TILE_ALIGNMENT;
    return Math.ceilDiv(even, alignment) * alignment;
  }

  public static Mixer of(Resources resources, Links links, SharedRows x, SharedRows y) {
    return links.uniform()
        ? new MeanMixer(resources, x, y)
        : new NeighbourMixer(resources, links, x, y);
  }

  /** The work is done on each tile just before it is first read. */
  public final void before(Stage work) {
    prelude = work;
  }

  public void mix(MixingOrder what, double stepSize) {
    mixColumns(what, stepSize, 0, resources.features());
  }

  final void mixColumns(MixingOrder what, double stepSize, int first, int length) {
    x.await();
    y.await();
    pass = what;
    step = stepSize;
    from = first;
    to = first + length;
    resources.team().run(task, Math.ceilDiv(length, tile), passes * resources.passNanos(length));
  }

  private void runTile(int index, int member) {
    int start = from + index * tile;
    mixTile(start, Math.min(tile, to - start), member);
  }

  abstract void mixTile(int start, int length, int member);
}
