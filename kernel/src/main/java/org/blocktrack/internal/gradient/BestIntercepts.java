package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.stream.Stream;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.Workspace;
import org.blocktrack.internal.simd.Kernels;

/**
 * Minimises f over the free intercepts alone. What that leaves is μ-strongly convex in the other
 * weights, so its gradient bounds the gap. The search reads kept margins, and no feature.
 */
final class BestIntercepts {
  /** The slope that is left must be within so many roundings of 0. */
  private static final double ROUNDINGS = 256;

  private final Resources resources;
  private final LinearModel model;
  private final Intercepts free;
  private final RowGroup group;
  private final QuasiNewton minimiser;

  /** As the kernels give them, before the data's scale. */
  private final MemorySegment margins;

  private final MemorySegment shifts;
  private final MemorySegment slopes;
  private final MemorySegment settled;

  /** The intercept's feature, as stored. */
  private final double unit;

  /** The size of what the last slopes summed, to which their rounding is in proportion. */
  private double magnitude;

  BestIntercepts(Resources resources, LinearModel model, RowGroup group) {
    this.resources = resources;
    this.model = model;
    this.group = group;
    free = model.intercepts();
    Rows data = model.data();
    Workspace space = resources.space();
    minimiser = new QuasiNewton(space, Element.DOUBLE, free.count());
    margins = space.doubles((long) data.count() * free.count());
    shifts = space.doubles(free.count());
    slopes = space.doubles(free.count());
    settled = space.doubles(resources.features());
    unit = data.count() == 0 ? 1 : data.lastFeature(0);
  }

  void keep(RowGroup rows, int count) {
    for (int c = 0; c < free.count(); c++) {
      for (int r = 0; r < count; r++) {
        Element.DOUBLE.set(margins, rows.inTable(r, c), rows.values[RowGroup.at(r, c, count)]);
      }
    }
  }

  /** While all the kept margins are still 0. */
  Optional<double[]> fromZero() {
    return Double.isFinite(search(settled))
        ? Optional.of(settled.toArray(ValueLayout.JAVA_DOUBLE))
        : Optional.empty();
  }

  /** Moves a point's intercepts to their best, and returns a bound on the fall, or infinity. */
  private double search(MemorySegment point) {
    slopesInto(shifts.fill((byte) 0), slopes);
    if (!Double.isFinite(magnitude)) {
      return Double.POSITIVE_INFINITY;
    }
    double epsilon = Element.DOUBLE.epsilon();
    minimiser.minimise(out -> slopesInto(shifts, out), shifts, slopes, epsilon * magnitude);
    // By convexity, f falls by no more than its tangent does.
    double fall = 0;
    for (int c = 0; c < free.count(); c++) {
      double shift = Element.DOUBLE.get(shifts, c);
      fall -= shift * Element.DOUBLE.get(slopes, c);
      Element.DOUBLE.set(
          point, free.coordinate(c), Element.DOUBLE.get(point, free.coordinate(c)) + shift);
    }
    slopesInto(shifts, slopes);
    double left = Kernels.vectors(Element.DOUBLE).norm(slopes, free.count());
    return left <= ROUNDINGS * epsilon * magnitude ? Math.max(0, fall) : Double.POSITIVE_INFINITY;
  }

  /** As {@link Evaluator#settleIntercepts} says. Infinite if no minimum is found. */
  double settle(Evaluator evaluator, MemorySegment x, MemorySegment gradient) {
    double fall = search(settled.copyFrom(x));
    if (Double.isInfinite(fall)) {
      return fall;
    }
    evaluator.evaluate(settled, gradient.fill((byte) 0));
    resources.exchange().sum(gradient, resources.features());
    for (int c = 0; c < free.count(); c++) {
      Element.DOUBLE.set(gradient, free.coordinate(c), 0);
    }
    return fall;
  }

  /** The gradient along the intercepts, once they are shifted. Collective. */
  private void slopesInto(MemorySegment shift, MemorySegment out) {
    int classes = free.count();
    double scale = model.data().scale();
    double weight = unit * scale / model.totalRows();
    DoubleSummaryStatistics[] sums =
        Stream.generate(DoubleSummaryStatistics::new)
            .limit(classes)
            .toArray(DoubleSummaryStatistics[]::new);
    double size = 0;
    for (int position = 0; position < model.data().count(); position += group.capacity) {
      int count = group.selectLabels(null, position, model.data().count());
      size += recall(shift, count) * Math.abs(scale * weight) * model.loss().curvature();
      group.toSlopes(model, weight, count);
      for (int c = 0; c < classes; c++) {
        double sum = 0;
        for (int r = 0; r < count; r++) {
          sum += group.values[RowGroup.at(r, c, count)];
          size += Math.abs(group.values[RowGroup.at(r, c, count)]);
        }
        sums[c].accept(sum);
      }
    }
    for (int c = 0; c < classes; c++) {
      Element.DOUBLE.set(out, c, sums[c].getSum());
    }
    resources.exchange().sum(out, classes);
    magnitude = resources.exchange().sum(size);
  }

  /** Gives the group its shifted margins, and returns the weighted sum of their terms' sizes. */
  private double recall(MemorySegment shift, int count) {
    double size = 0;
    for (int c = 0; c < free.count(); c++) {
      double added = unit * Element.DOUBLE.get(shift, c);
      for (int r = 0; r < count; r++) {
        double kept = Element.DOUBLE.get(margins, group.inTable(r, c));
        group.values[RowGroup.at(r, c, count)] = kept + added;
        size += model.weights().at(group.rows[r]) * (Math.abs(kept) + Math.abs(added));
      }
    }
    return size;
  }
}
