package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.Stream;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Stride;

/**
 * Every row's margins at one point, from which the gradient along the intercepts needs no feature.
 */
public final class KeptMargins {
  /** Rounding in a larger margin than this is not allowed for: the slopes may then mean nothing. */
  private static final double LARGEST_MARGIN = 1e3;

  private final Exchange exchange;
  private final int agents;
  private final LinearModel model;
  private final RowGroup group;
  private final int classes;

  /** As the kernels give them, before the data's scale. */
  private final MemorySegment margins;

  /** The intercept's feature, as stored. */
  private final double unit;

  /**
   * By intercept, over all ranks.
   *
   * @param sizes the sums of the slopes' sizes
   * @param noise about the rounding in a softmax's gradient
   */
  record Slopes(double[] gradient, double[] sizes, double noise) {}

  public KeptMargins(Resources resources, LinearModel model, RowGroup group) {
    exchange = resources.exchange();
    agents = resources.agents();
    this.model = model;
    this.group = group;
    classes = model.loss().margins();
    margins = resources.space().doubles((long) model.data().count() * classes);
    unit = model.data().count() == 0 ? 0 : model.data().lastFeature(0);
  }

  void keep(RowGroup rows, int count) {
    for (int c = 0; c < classes; c++) {
      for (int r = 0; r < count; r += Stride.of(1)) {
        Element.DOUBLE.set(margins, rows.inTable(r, c), rows.values[RowGroup.at(r, c, count)]);
      }
    }
  }

  /** A margin that has been scaled. */
  public void keep(int row, int ofClass, double margin) {
    Element.DOUBLE.set(margins, (long) row * classes + ofClass, margin / model.data().scale());
  }

  /**
   * The most that an intercept can curve the loss, or a first guess if it has no bound. Collective.
   */
  double curvature() {
    double feature = exchange.max(Math.abs(unit * model.data().scale()));
    double bound = model.loss().curvature();
    return (Double.isFinite(bound) ? bound : 1) * feature * feature;
  }

  /** Once the intercepts have been shifted by so much. Collective. */
  Slopes at(double[] shifts) {
    double[][] own = new double[model.shards().agents()][];
    Arrays.setAll(own, agent -> sumsOf(agent, shifts));
    double[] all = exchange.sumOverAgents(own, agents);
    return new Slopes(
        Arrays.copyOf(all, classes),
        Arrays.copyOfRange(all, classes, 2 * classes),
        all[2 * classes]);
  }

  /** The parts of {@link Slopes}, one after another. */
  private double[] sumsOf(int agent, double[] shifts) {
    double weight = unit * model.data().scale() / model.totalRows();
    // Their sums are compensated.
    DoubleSummaryStatistics[] gradient =
        Stream.generate(DoubleSummaryStatistics::new)
            .limit(classes)
            .toArray(DoubleSummaryStatistics[]::new);
    double[] sums = new double[2 * classes + 1];
    double rounding = Math.abs(weight) * model.shards().size(agent);
    int end = model.shards().start()[agent + 1];
    for (int position = model.shards().start()[agent]; position < end; position += group.capacity) {
      int count = group.selectLabels(model.shards().order(), position, end);
      double largest = Math.min(LARGEST_MARGIN, recall(shifts, count));
      group.toSlopes(model, weight, count);
      for (int c = 0; c < classes; c++) {
        double sum = 0;
        double size = 0;
        for (int r = 0; r < count; r++) {
          sum += group.values[RowGroup.at(r, c, count)];
          size += Math.abs(group.values[RowGroup.at(r, c, count)]);
        }
        gradient[c].accept(sum);
        sums[classes + c] += size;
        rounding += size * (1 + largest);
      }
    }
    for (int c = 0; c < classes; c++) {
      sums[c] = gradient[c].getSum();
    }
    sums[2 * classes] = Element.DOUBLE.epsilon() * rounding;
    return sums;
  }

  /** Gives the group its shifted margins, and returns the largest size of any after scaling. */
  private double recall(double[] shifts, int count) {
    double largest = 0;
    for (int c = 0; c < classes; c++) {
      for (int r = 0; r < count; r += Stride.of(1)) {
        double margin = Element.DOUBLE.get(margins, group.inTable(r, c)) + unit * shifts[c];
        group.values[RowGroup.at(r, c, count)] = margin;
        largest = Math.abs(margin) > largest ? Math.abs(margin) : largest;
      }
    }
    return largest * Math.abs(model.data().scale());
  }
}
