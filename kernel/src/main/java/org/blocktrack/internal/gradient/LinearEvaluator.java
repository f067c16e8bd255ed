package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import java.util.DoubleSummaryStatistics;
import java.util.stream.Stream;
import org.blocktrack.internal.engine.Costs;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.simd.Kernels;
import org.blocktrack.internal.simd.VectorKernels;

/** One pass over all rows, in a fixed number of lanes so that the bits do not depend on threads. */
public final class LinearEvaluator implements Evaluator {
  private static final int LANES = 8;

  /** Lanes pay only if the rows outweigh a gradient for each. */
  private static final int ENTRIES_A_COLUMN = 256;

  private final Resources resources;
  private final LinearModel model;
  private final VectorKernels doubles = Kernels.vectors(Element.DOUBLE);
  private final RowGroup[] groups;
  private final MemorySegment[] partials;

  public LinearEvaluator(Resources resources, LinearModel model) {
    this.resources = resources;
    this.model = model;
    groups = RowGroup.forTeam(resources, model.data(), Element.DOUBLE, resources.features());
    int lanes =
        Math.clamp(model.data().entries() / resources.features() / ENTRIES_A_COLUMN, 1, LANES);
    partials = resources.space().rows(lanes - 1, resources.features(), Element.DOUBLE);
  }

  @Override
  public Value evaluate(MemorySegment x, MemorySegment gradient) {
    Value[] lanes = new Value[partials.length + 1];
    long rows = model.data().count();
    resources
        .team()
        .run(
            (lane, member) -> {
              MemorySegment out = lane == 0 ? gradient : partials[lane - 1].fill((byte) 0);
              int from = (int) (rows * lane / lanes.length);
              lanes[lane] =
                  sweep(groups[member], from, (int) (rows * (lane + 1) / lanes.length), x, out);
            },
            lanes.length,
            Costs.rows(model.data(), (double) rows));
    int n = resources.features();
    for (MemorySegment partial : partials) {
      doubles.combine(gradient, 1, gradient, 1, partial, n);
    }
    double mu = model.mu() * resources.local() / resources.agents();
    doubles.combine(gradient, 1, gradient, mu, x, n);
    double loss = Stream.of(lanes).mapToDouble(Value::objective).sum() / model.totalRows();
    double right = Stream.of(lanes).mapToDouble(Value::accuracy).sum() / model.totalRows();
    return new Value(
        loss + mu / 2 * doubles.dot(x, x, n), model.loss() == Loss.LOGISTIC ? right : Double.NaN);
  }

  private Value sweep(RowGroup group, int from, int to, MemorySegment x, MemorySegment gradient) {
    double scale = model.data().scale();
    // Its sum is compensated.
    var losses = new DoubleSummaryStatistics();
    int right = 0;
    for (int position = from; position < to; position += group.capacity) {
      int count = group.select(null, position, to);
      group.margins(x, count);
      model.loss().values(group.values, group.labels, count, scale, group.spare);
      double sum = 0;
      for (int r = 0; r < count; r++) {
        sum += group.spare[r];
        right += (group.values[r] * scale > 0) == (group.labels[r] > 0) ? 1 : 0;
      }
      losses.accept(sum);
      group.toSlopes(model.loss(), scale / model.totalRows(), count);
      group.accumulate(count, 0, resources.features(), gradient);
    }
    return new Value(losses.getSum(), right);
  }
}
