package org.blocktrack.internal.engine;

import java.lang.foreign.MemorySegment;
import java.util.List;
import org.blocktrack.internal.exchange.Team;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.memory.Archive;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.simd.DenseKernels;
import org.blocktrack.internal.simd.Kernels;
import org.blocktrack.internal.simd.RowKernels;
import org.blocktrack.internal.simd.VectorKernels;
import org.jspecify.annotations.Nullable;

/** The eager engine: X and Y as they are, mixed in full every round. */
public final class EagerState implements State {
  private final Context context;
  private final VectorKernels ops;
  private final Blocks blocks;
  private final SharedRows x;
  private final SharedRows y;
  private final Mixer[] mixers;
  private final Anchor anchor;
  private final List<Links> rounds;
  private @Nullable RowMixer byRows;
  private final DenseKernels widen;

  /**
   * @param byMean whether uniform weights may be applied as a mean, with no rows exchanged
   */
  public EagerState(Context context, List<Links> rounds, Blocks blocks, boolean byMean) {
    this.context = context;
    this.blocks = blocks;
    this.rounds = rounds;
    ops = context.ops();
    List<Links> exchanged = rounds.stream().filter(links -> !byMean || !links.uniform()).toList();
    x =
        new SharedRows(
            context, context.space().rows(context.local(), context.features()), exchanged);
    y =
        new SharedRows(
            context, context.space().rows(context.local(), context.features()), exchanged);
    mixers =
        rounds.stream()
            .map(
                links ->
                    byMean
                        ? Mixer.of(context, links, x, y)
                        : new NeighbourMixer(context, links, x, y))
            .toArray(Mixer[]::new);
    anchor = new Anchor(context, y);
    widen = Kernels.dense(Element.DOUBLE, context.element());
  }

  public SharedRows x() {
    return x;
  }

  public SharedRows y() {
    return y;
  }

  public Anchor anchor() {
    return anchor;
  }

  /** The mixer for this iteration's weights. */
  public Mixer mixer(long iteration) {
    return mixers[(int) (iteration % mixers.length)];
  }

  /**
   * Has every later {@link #move} hand each agent to the sequel as soon as its x is ready, if that
   * pays. Returns whether it will.
   */
  public boolean followEachMove(Team.Task sequel) {
    byRows =
        rounds.size() == 1
            ? RowMixer.of(context, rounds.getFirst(), mixers[0], sequel).orElse(null)
            : null;
    return byRows != null;
  }

  /** Mixes, and sends the new X on its way while gradients are computed. */
  public void move(long iteration, Pass pass, double step) {
    if (byRows != null) {
      byRows.mix(pass, step);
    } else {
      mixer(iteration).mix(pass, step);
    }
    x.publish();
  }

  @Override
  public void advance(long iteration, double step) {
    move(iteration, Pass.STEP_THEN_MIX, step);
  }

  @Override
  public void track(int agent, int block, MemorySegment fresh, MemorySegment stale, long staleAt) {
    ops.track(y.row(agent), blocks.from(block), 1, fresh, 0, stale, staleAt, blocks.length(block));
  }

  @Override
  public boolean tracksInParallel() {
    return true;
  }

  @Override
  public void settle(long iteration, Held held) {
    anchor.restoreIfDue(iteration, held);
    y.publish();
  }

  @Override
  public MemorySegment row(int agent) {
    return x.row(agent);
  }

  @Override
  public void block(int agent, int block, double factor, MemorySegment out) {
    ops.scale(out, 0, factor, x.row(agent), blocks.from(block), blocks.length(block));
  }

  @Override
  public double coordinate(int agent, int index) {
    return context.element().get(x.row(agent), index);
  }

  @Override
  public void margins(
      int agent, RowKernels kernels, Rows data, int[] rows, int count, double[] out) {
    kernels.margins(data, rows, count, x.row(agent), out);
  }

  @Override
  public void place(int agent, MemorySegment point) {
    x.row(agent).copyFrom(point);
  }

  @Override
  public void publish() {
    x.publish();
    y.publish();
  }

  @Override
  public void quiesce() {
    x.await();
    y.await();
  }

  @Override
  public MemorySegment point(int agent) {
    return x.row(agent);
  }

  @Override
  public MemorySegment tracker(int agent) {
    return y.row(agent);
  }

  @Override
  public void addMean(MemorySegment doubles) {
    for (int agent = 0; agent < context.local(); agent++) {
      widen.addConverted(doubles, 0, 1.0 / context.agents(), x.row(agent), 0, context.features());
    }
  }

  @Override
  public double disagreement(MemorySegment mean) {
    Element element = context.element();
    double sum = 0;
    for (int agent = 0; agent < context.local(); agent++) {
      MemorySegment row = x.row(agent);
      for (int j = 0; j < context.features(); j++) {
        double gap = element.get(row, j) - Element.DOUBLE.get(mean, j);
        sum += gap * gap;
      }
    }
    return sum;
  }

  @Override
  public double magnitude() {
    double largest = 0;
    for (int agent = 0; agent < context.local(); agent++) {
      double tracker = ops.norm(y.row(agent), context.features());
      largest =
          Math.max(
              largest,
              Double.isFinite(tracker) ? ops.norm(x.row(agent), context.features()) : tracker);
    }
    return largest;
  }

  @Override
  public void persist(Archive archive) {
    x.persist(archive);
    y.persist(archive);
  }
}
