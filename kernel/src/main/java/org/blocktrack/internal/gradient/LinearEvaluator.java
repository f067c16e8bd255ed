package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.stream.Stream;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.loss.Loss;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.simd.Kernels;
import org.blocktrack.internal.simd.VectorKernels;
import org.jspecify.annotations.Nullable;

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
  private final @Nullable KeptMargins kept;
  private final @Nullable BestIntercepts best;
  private double accuracy;

  /** Sums over some rows. */
  private record Value(double objective, double accuracy) {}

  public LinearEvaluator(Resources resources, LinearModel model) {
    this.resources = resources;
    this.model = model;
    groups = RowGroup.forTeam(resources, model, Element.DOUBLE, resources.features());
    int lanes =
        Math.clamp(model.data().entries() / model.data().features() / ENTRIES_A_COLUMN, 1, LANES);
    partials = resources.space().rows(lanes - 1, resources.features(), Element.DOUBLE);
    kept = model.intercepts().exist() ? new KeptMargins(resources, model, groups[0]) : null;
    best = kept == null ? null : new BestIntercepts(resources, model.intercepts(), kept);
  }

  @Override
  public Optional<double[]> withBestIntercepts(MemorySegment x, MemorySegment scratch) {
    if (best == null) {
      return Optional.empty();
    }
    // The kept margins start as those of 0.
    if (doubles.norm(x, resources.features()) > 0 || model.data().labels().hasOffsets()) {
      evaluate(x, scratch);
    }
    return best.from(x);
  }

  @Override
  public double settleIntercepts(MemorySegment x, MemorySegment gradient) {
    return best == null ? 0 : best.settle(this, x, gradient);
  }

  @Override
  public double evaluate(MemorySegment x, MemorySegment gradient) {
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
            model.nanos((double) rows));
    int n = resources.features();
    for (MemorySegment partial : partials) {
      doubles.combine(gradient, 1, gradient, 1, partial, n);
    }
    double mu = model.mu() * resources.local() / resources.agents();
    double penalty = model.intercepts().penalise(mu, x, gradient, n);
    double loss = Stream.of(lanes).mapToDouble(Value::objective).sum() / model.totalRows();
    double right = Stream.of(lanes).mapToDouble(Value::accuracy).sum() / model.totalRows();
    accuracy = model.classifies() ? right : Double.NaN;
    return loss + penalty;
  }

  @Override
  public double accuracy() {
    return accuracy;
  }

  private Value sweep(RowGroup group, int from, int to, MemorySegment x, MemorySegment gradient) {
    double scale = model.data().scale();
    Loss loss = model.loss();
    // Its sum is compensated.
    var losses = new DoubleSummaryStatistics();
    double right = 0;
    for (int position = from; position < to; position += group.capacity) {
      int count = group.select(null, position, to);
      group.margins(x, count);
      group.addOffsets(count);
      if (kept != null) {
        kept.keep(group, count);
      }
      loss.values(group.values, group.labels, count, scale, group.spare);
      double sum = 0;
      for (int r = 0; r < count; r++) {
        sum += model.weights().times(group.rows[r], group.spare[r]);
        if (loss.predicted(group.values, r, count, scale) == loss.classOf(group.labels[r])) {
          right += model.counts().at(group.rows[r]);
        }
      }
      losses.accept(sum);
      group.toSlopes(model, scale / model.totalRows(), count);
      group.accumulate(count, 0, resources.features(), gradient);
    }
    return new Value(losses.getSum(), right);
  }
}
