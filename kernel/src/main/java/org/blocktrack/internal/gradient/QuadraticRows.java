package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.engine.EagerState;
import org.blocktrack.internal.engine.Points;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.engine.State;
import org.blocktrack.internal.exchange.ThreadTeam;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Stride;
import org.blocktrack.internal.simd.RowKernels;
import org.jspecify.annotations.Nullable;

/**
 * Adds blocks of Q_i x_i − c_i to the agents' gradients. A block reads only its own rows of Q_i,
 * and no row's result depends on the thread that takes it.
 */
public final class QuadraticRows {
  private final Resources resources;
  private final QuadraticModel model;
  private final Oracle oracle;
  private final Points points;

  /** By part of a block, and then by agent. */
  private final RowGroup[][] groups;

  private final MemorySegment[] penalties;

  /** Each block's rows, in the order in which they are read. */
  private final int[] order;

  private final @Nullable MemorySegment factors;
  private final double blockNanos;
  private final ThreadTeam.Task partTask = this::addPart;
  private final ThreadTeam.Task finishTask = this::finish;

  /** Only points that are plain rows may be split among threads. */
  public QuadraticRows(
      Resources resources,
      QuadraticModel model,
      FeatureScaling scaling,
      Oracle oracle,
      State points) {
    this.resources = resources;
    this.model = model;
    this.oracle = oracle;
    this.points = points;
    int longest = oracle.blocks().longest();
    int team = resources.team().size();
    int parts = points instanceof EagerState && resources.local() < 4 * team ? team : 1;
    groups = new RowGroup[Math.clamp(longest / RowKernels.DOT_ROWS, 1, parts)][];
    Arrays.setAll(groups, _ -> model.groups(resources.element(), resources.space()));
    order = inStreams(oracle.blocks(), resources.features(), !model.matrices().getFirst().sparse());
    penalties = resources.space().rows(team, longest);
    factors = scaling.row(resources.space(), resources.element(), false, resources.features());
    blockNanos = model.nanos() / resources.local() / oracle.blocks().count();
  }

  /**
   * The kernels read ten dense rows side by side. If each is followed by its own neighbour, those
   * are ten long streams, which the processor fetches ahead far better than many short ones.
   */
  private static int[] inStreams(Blocks blocks, int features, boolean dense) {
    int[] order = new int[features];
    for (int block = 0, position = 0; block < blocks.count(); block++) {
      int length = blocks.length(block);
      int stream = dense ? Math.ceilDiv(length, RowKernels.DOT_ROWS) : 1;
      for (int turn = 0; turn < stream; turn++) {
        for (int row = turn; row < length; row += stream) {
          order[position++] = blocks.from(block) + row;
        }
      }
    }
    return order;
  }

  /** For the agents that are awake. It also adds the L2 term, and scales the sum. */
  public void add() {
    int count = oracle.awakeCount();
    resources.team().run(partTask, count * groups.length, count * blockNanos);
    resources
        .team()
        .run(finishTask, count, 3 * count * resources.passNanos(oracle.blocks().longest()));
  }

  private void addPart(int index, int member) {
    int agent = oracle.awake(index / groups.length);
    int part = index % groups.length;
    RowGroup group = groups[part][agent];
    Element type = resources.element();
    MemorySegment out = oracle.fresh(agent);
    double scale = model.matrices().get(agent).scale();
    int from = oracle.from(agent);
    int length = oracle.length(agent);
    int end = from + cut(length, part + 1);
    boolean finite = true;
    for (int position = from + cut(length, part); position < end; position += group.capacity) {
      int count = group.select(order, position, end);
      group.margins(points, agent, count);
      for (int r = 0, one = Stride.of(1); r < count; r += one) {
        int at = group.rows[r] - from;
        finite &= Double.isFinite(group.values[r]);
        type.set(out, at, type.get(out, at) + (scale * group.values[r] - group.labels[r]));
      }
    }
    if (!finite) {
      oracle.reportOverflow();
    }
  }

  private int cut(int length, int part) {
    int whole = RowKernels.DOT_ROWS;
    return part == groups.length
        ? length
        : (int) ((long) Math.ceilDiv(length, whole) * part / groups.length) * whole;
  }

  private void finish(int index, int member) {
    int agent = oracle.awake(index);
    int from = oracle.from(agent);
    int length = oracle.length(agent);
    MemorySegment out = oracle.fresh(agent);
    if (model.mu() > 0) {
      points.block(agent, oracle.block(agent), model.mu() / resources.agents(), penalties[member]);
      model.intercepts().spare(resources.element(), from, length, null, penalties[member]);
      resources.ops().combine(out, 1, out, 1, penalties[member], length);
    }
    if (factors != null) {
      resources.ops().multiply(out, out, factors, from, length);
    }
  }
}
