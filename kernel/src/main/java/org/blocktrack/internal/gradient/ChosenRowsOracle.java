package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.engine.Points;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.simd.RowKernels;
import org.jspecify.annotations.Nullable;

/** Gradients on a host's own points, for the block and the batch that it names in each call. */
public final class ChosenRowsOracle extends LinearOracle implements Points {
  private final MemorySegment[] points;

  /** For points that the kernels cannot read where they are. */
  private final @Nullable MemorySegment copy;

  private MemorySegment point = MemorySegment.NULL;
  private int from;
  private int length;

  public ChosenRowsOracle(
      Resources resources, LinearModel model, MemorySegment[] points, boolean copied) {
    super(
        resources,
        new Sampling(
            Estimator.EXACT,
            Blocks.even(resources.features(), 1),
            Sampling.ALL,
            FeatureScaling.NONE,
            false),
        new Draws(resources, 0, ScriptedChoices.NONE),
        model,
        false,
        1);
    this.points = points;
    copy = copied ? resources.space().row(resources.features()) : null;
  }

  public boolean mayDraw(int agent, int[] batch) {
    return model.shards().mayDraw(agent, batch);
  }

  /**
   * The result starts with the block's first coordinate, and lasts until the next call. A null
   * batch is all rows.
   */
  public MemorySegment gradient(int agent, int first, int end, int @Nullable [] batch) {
    point = copy == null ? points[agent] : copy.copyFrom(points[agent]);
    from = first;
    length = end - first;
    batches[agent] = batch;
    wakeOnly(agent);
    evaluate(this);
    if (takeOverflow()) {
      throw new ArithmeticException(
          "The gradient of agent "
              + agent
              + " is not finite. Check its point, or take smaller steps.");
    }
    return fresh(agent);
  }

  @Override
  int from(int agent) {
    return from;
  }

  @Override
  int length(int agent) {
    return length;
  }

  @Override
  public MemorySegment row(int agent) {
    return point;
  }

  @Override
  public void block(int agent, int block, double factor, MemorySegment out) {
    ops.scale(out, 0, factor, point, from, length);
  }

  @Override
  public double coordinate(int agent, int index) {
    return resources.element().get(point, index);
  }

  @Override
  public void margins(
      int agent, RowKernels kernels, Rows data, int[] rows, int count, double[] out) {
    kernels.margins(data, rows, count, point, out);
  }
}
