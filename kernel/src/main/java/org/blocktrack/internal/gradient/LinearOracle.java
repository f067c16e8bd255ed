package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.blocktrack.internal.engine.Points;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.exchange.ThreadTeam;
import org.blocktrack.internal.simd.RowKernels;
import org.blocktrack.internal.simd.VectorKernels;
import org.jspecify.annotations.Nullable;

/**
 * g_i = (|S_i| / Nε) Σ loss'(u·x, v) u + (μ/m) x over a batch, on one block.
 *
 * <p>A dense batch is summed in a few parts, so that threads can share five agents evenly. The
 * number of parts depends on the problem alone, which keeps the bits the same for any team.
 */
public class LinearOracle extends Oracle {

  private static final int ROWS_A_PART = 48;
  private static final int MOST_PARTS = 8;
  private static final int ENOUGH_TASKS = 40;
  private static final double SHORTEST_PART_NANOS = 2000;

  protected final LinearModel model;
  protected final VectorKernels ops;
  final RowGroup[] groups;

  /** Each agent's rows for this iteration; null for all of them. */
  protected final int[] @Nullable [] batches;

  private final int[][] drawn;
  private final int parts;
  private final MemorySegment[] partials;
  private final @Nullable MemorySegment factors;
  private final double rowNanos;
  private final ThreadTeam.Task partTask = this::runPart;
  private final ThreadTeam.Task sumTask = this::sumParts;
  private final boolean sampled;

  /** Whether the slopes stay inside the kernels, where no estimate can observe or adjust them. */
  private final boolean fused;

  private @Nullable Points points;

  public LinearOracle(
      Resources resources, Sampling sampling, Draws draws, LinearModel model, boolean split) {
    this(resources, sampling, draws, model, split, resources.local());
  }

  LinearOracle(
      Resources resources,
      Sampling sampling,
      Draws draws,
      LinearModel model,
      boolean split,
      int estimates) {
    super(resources, sampling.blocks(), draws, estimates);
    int batch = sampling.batch();
    factors =
        sampling.scaling().row(resources.space(), resources.element(), false, resources.features());
    this.model = model;
    ops = resources.ops();
    sampled = batch != Sampling.ALL;
    groups = RowGroup.forTeam(resources, model, resources.element(), blocks.longest());
    fused =
        groups[0].fuses(model)
            && (!sampling.estimator().remembersRows() || (!sampled && !sampling.adaptive()));
    batches = new int[resources.local()][];
    drawn = new int[resources.local()][];
    Arrays.setAll(drawn, agent -> new int[model.shards().size(agent) == 0 ? 0 : batch]);
    double rows = sampled ? batch : model.totalRows() / resources.agents();
    rowNanos = model.nanos(1);
    double worthwhile =
        Math.min(rows / ROWS_A_PART, rows * resources.features() * 0.1 / SHORTEST_PART_NANOS);
    int most = Math.min(MOST_PARTS, Math.ceilDiv(ENOUGH_TASKS, resources.agents()));
    // Each group of a part passes over the gradient of every class, so parts stay long.
    worthwhile =
        model.loss().margins() > 1 ? Math.min(worthwhile, rows / RowKernels.MOST_ROWS) : worthwhile;
    parts = split && !model.data().sparse() ? Math.clamp((long) worthwhile, 1, most) : 1;
    partials = resources.space().rows(resources.local() * (parts - 1), blocks.longest());
  }

  @Override
  protected int drawSample(long iteration, int agent) {
    int[] batch = sampled ? draws.batch(iteration, agent, model.shards(), drawn[agent]) : null;
    batches[agent] = batch;
    return batch == null ? model.shards().size(agent) : batch.length;
  }

  @Override
  public long nextExact(long iteration) {
    return sampled || blocks.count() > 1 ? Long.MAX_VALUE : iteration;
  }

  @Override
  public final void evaluate(Points at) {
    points = at;
    int count = awakeCount();
    resources
        .team()
        .run(
            partTask,
            count * parts,
            rowsDrawn() * rowNanos + count * resources.passNanos(blocks.longest()));
    if (parts > 1) {
      resources
          .team()
          .run(sumTask, count, count * (parts - 1) * resources.passNanos(blocks.longest()));
    }
  }

  /** Sparse rows read x at random, which is slow once x has left the cache. */
  @Override
  public Optional<ThreadTeam.Task> agentByAgent(Points at) {
    points = at;
    return Optional.of(partTask).filter(_ -> model.data().sparse());
  }

  private void runPart(int index, int member) {
    Points at = Objects.requireNonNull(points);
    int agent = awake(index / parts);
    int part = index % parts;
    MemorySegment out = part == 0 ? fresh[agent] : partials[agent * (parts - 1) + part - 1];
    if (part == 0) {
      begin(at, agent, out);
    } else {
      ops.clear(out, 0, length(agent));
    }
    addRows(at, agent, part, groups[member], out);
    if (parts == 1) {
      scale(agent);
    }
  }

  /** Sets the estimate to the part that needs no row. */
  protected void begin(Points at, int agent, MemorySegment out) {
    at.block(agent, block(agent), model.mu() / resources.agents(), out);
    spareIntercepts(agent, null, out);
  }

  /** The same for a whole gradient that starts from a known one. */
  protected final void begin(Points at, int agent, MemorySegment known, MemorySegment out) {
    ops.combine(
        out, model.mu() / resources.agents(), at.row(agent), 1, known, resources.features());
    spareIntercepts(agent, known, out);
  }

  private void spareIntercepts(int agent, @Nullable MemorySegment known, MemorySegment out) {
    model.intercepts().spare(resources.element(), from(agent), length(agent), known, out);
  }

  private void scale(int agent) {
    if (factors != null) {
      ops.multiply(fresh[agent], fresh[agent], factors, from(agent), length(agent));
    }
  }

  protected void addRows(Points at, int agent, int part, RowGroup group, MemorySegment out) {
    Shards shards = model.shards();
    int[] batch = batches[agent];
    int[] list = batch == null ? shards.order() : batch;
    int offset = batch == null ? shards.start()[agent] : 0;
    int size = batch == null ? shards.size(agent) : batch.length;
    double weight = shards.size(agent) / (model.totalRows() * size) * model.data().scale();
    addRows(
        at,
        agent,
        list,
        offset + cut(size, part),
        offset + cut(size, part + 1),
        weight,
        group,
        out);
  }

  /** Adds weight × the gradient of each row at the positions [from, end) of the list. */
  protected final void addRows(
      Points at,
      int agent,
      int @Nullable [] list,
      int from,
      int end,
      double weight,
      RowGroup group,
      MemorySegment out) {
    for (int position = from; position < end; position += group.capacity) {
      boolean finite;
      if (fused) {
        finite =
            group.addGradient(
                list, position, end, at.row(agent), weight, from(agent), length(agent), out);
      } else {
        int count = group.select(list, position, end);
        group.margins(at, agent, count);
        group.addOffsets(count);
        observe(group, count, agent);
        finite = group.toSlopes(model, weight, count);
        adjust(group, count, agent, position, weight);
        group.accumulate(count, from(agent), length(agent), out);
      }
      if (!finite) {
        reportOverflow();
      }
    }
  }

  /** Shows the rows' margins, before they turn into slopes. */
  protected void observe(RowGroup group, int count, int agent) {}

  /** Lets a variance-reduced estimate change the rows' weights. */
  protected void adjust(RowGroup group, int count, int agent, int position, double weight) {}

  private int cut(int size, int part) {
    return part == parts
        ? size
        : (int) ((long) size * part / parts) / groups[0].together * groups[0].together;
  }

  private void sumParts(int index, int member) {
    int agent = awake(index);
    for (int part = 0; part < parts - 1; part++) {
      ops.combine(
          fresh[agent], 1, fresh[agent], 1, partials[agent * (parts - 1) + part], length(agent));
    }
    scale(agent);
  }
}
