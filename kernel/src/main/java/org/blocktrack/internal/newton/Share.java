package org.blocktrack.internal.newton;

import java.util.Arrays;
import org.blocktrack.internal.gradient.LinearModel;
import org.blocktrack.internal.gradient.RowGroup;
import org.blocktrack.internal.loss.Loss;
import org.blocktrack.internal.memory.Labels;
import org.blocktrack.internal.memory.Stride;
import org.blocktrack.internal.simd.RowKernels;
import org.jspecify.annotations.Nullable;

/**
 * Some of one agent's rows, with what Newton's method keeps of each. Its arrays hold one class
 * after another, each in the order of the rows. One thread at a time works on it.
 */
final class Share {
  /** Along a direction, a margin that moves this far leaves the reach of the quadratic model. */
  private static final double FAR = 0.5;

  /** A row is far out if it has no more than this slope, and a margin beyond this size. */
  private static final double NO_SLOPE = 1e-15;

  private static final double FAR_OUT = 1e3;

  /** Of a row's secant curvature, this share is kept where its own has vanished. */
  private static final double LEAST_CURVATURE = 1e-8;

  final int size;
  final double[] margins;
  final double[] moves;
  final double[] expected;
  final double[] slopes;
  final double[] curvatures;

  /** Over N. */
  final double[] weights;

  final Support support;
  final double[] tallies = new double[Tally.COUNT];

  private final LinearModel model;
  private final Loss loss;
  private final int classes;
  private final int first;
  private final double[] labels;

  /** It has the positions [first, end) of the model's order of rows. */
  Share(LinearModel model, int first, int end, Support support) {
    this.model = model;
    this.first = first;
    this.support = support;
    loss = model.loss();
    classes = loss.margins();
    size = end - first;
    margins = new double[size * classes];
    moves = new double[margins.length];
    slopes = new double[margins.length];
    curvatures = new double[margins.length];
    expected = new double[classes == 1 ? size : 0];
    labels = new double[size];
    weights = new double[size];
    for (int r = 0, one = Stride.of(1); r < size; r += one) {
      labels[r] = model.data().label(row(r));
      weights[r] = model.weights().at(row(r)) / model.totalRows();
    }
  }

  int row(int r) {
    return model.shards().row(0, first + r);
  }

  private int select(RowGroup group, int from) {
    return group.selectRows(model.shards().order(), first + from, first + size);
  }

  private void load(double[] kept, int from, int count, double[] group) {
    for (int c = 0; c < classes; c++) {
      System.arraycopy(kept, c * size + from, group, RowGroup.at(0, c, count), count);
    }
  }

  private void keep(double[] group, int from, int count, double[] kept) {
    for (int c = 0; c < classes; c++) {
      System.arraycopy(group, RowGroup.at(0, c, count), kept, c * size + from, count);
    }
  }

  /** The products of the rows with a vector. */
  void project(double[] vector, double[] kept, Desk desk) {
    RowGroup group = desk.groupFor(support);
    support.gather(vector, desk.point);
    for (int from = 0; from < size; from += group.capacity) {
      int count = select(group, from);
      group.margins(desk.point, count);
      keep(group.values, from, count, kept);
    }
    // A row of weight 0 is not there, even if its margin overflows.
    for (int c = 0; c < classes; c++) {
      for (int r = 0; r < size; r++) {
        kept[c * size + r] = weights[r] == 0 ? 0 : kept[c * size + r] * model.data().scale();
      }
    }
  }

  void place(double[] x, Desk desk) {
    project(x, margins, desk);
    Labels given = model.data().labels();
    for (int r = 0; given.hasOffsets() && r < size; r += Stride.of(1)) {
      margins[r] += weights[r] == 0 ? 0 : given.offset(row(r));
    }
  }

  /**
   * Finds the losses and slopes at these margins plus so much of these moves, and tallies the
   * former.
   */
  private int visit(int from, double step, Desk desk) {
    int count = Math.min(RowKernels.MOST_ROWS, size - from);
    System.arraycopy(labels, from, desk.labels, 0, count);
    load(margins, from, count, desk.margins);
    if (step != 0) {
      load(moves, from, count, desk.moves);
      for (int at = 0, length = classes * RowKernels.padded(count); at < length; at++) {
        desk.margins[at] += step * desk.moves[at];
      }
    }
    loss.valuesAndSlopes(desk.margins, desk.labels, count, desk.spare, desk.slopes);
    double sum = 0;
    double terms = 0;
    for (int r = 0; r < count; r++) {
      double weight = weights[from + r];
      if (weight != 0) {
        sum += weight * desk.spare[r];
        terms += weight * (Math.abs(desk.spare[r]) + Math.abs(desk.slopes[r] * desk.margins[r]));
      }
    }
    tallies[Tally.LOSS] += sum;
    tallies[Tally.LOSS_SIZE] += terms;
    return count;
  }

  /**
   * Finds the slopes and curvatures at the margins. For a step, a loss may give secants in place of
   * the latter.
   */
  void evaluate(Desk desk, boolean forAStep) {
    for (int from = 0, count; from < size; from += count) {
      count = visit(from, 0, desk);
      if (classes == 1) {
        System.arraycopy(forAStep ? expected : slopes, from, desk.moves, 0, count);
      }
      loss.curvatures(desk.margins, desk.labels, desk.slopes, desk.moves, count, desk.spare);
      keep(desk.slopes, from, count, slopes);
      keep(desk.spare, from, count, curvatures);
      for (int r = 0; loss.classifies() && r < count; r++) {
        boolean right = loss.predicted(desk.margins, r, count, 1) == loss.classOf(desk.labels[r]);
        tallies[Tally.RIGHT] += right ? model.counts().at(row(from + r)) : 0;
      }
    }

    double curvature = 0;
    double squares = 0;
    for (int c = 0; c < classes; c++) {
      for (int r = 0; r < size; r++) {
        int at = c * size + r;
        double least =
            LEAST_CURVATURE
                * Math.abs(slopes[at])
                / (1 + Math.abs(margins[at]) + Math.abs(labels[r]));
        slopes[at] = weights[r] == 0 ? 0 : slopes[at];
        curvatures[at] =
            weights[r] == 0 ? 0 : classes == 1 && least > curvatures[at] ? least : curvatures[at];
        // The loss's least exponential, times a wild value's square, would swamp the Hessian.
        if (curvatures[at] < NO_SLOPE && loss.canRecede()) {
          curvatures[at] /= Math.max(1, farOut(r) * farOut(r));
        }
        curvature +=
            weights[r] * curvatures[at] * (classes == 1 ? 1 : (1 - curvatures[at]) / classes);
        squares += weights[r] * margins[at] * margins[at];
      }
    }
    tallies[Tally.CURVATURE] = curvature;
    tallies[Tally.SQUARED_MARGINS] = squares;
  }

  /** The loss and its slope so far along the moves. */
  void tryStep(double step, Desk desk) {
    for (int from = 0, count; from < size; from += count) {
      count = visit(from, step, desk);
      double slope = 0;
      double terms = 0;
      for (int c = 0; c < classes; c++) {
        for (int r = 0; r < count; r++) {
          int at = RowGroup.at(r, c, count);
          double weighted = weights[from + r] * desk.moves[at];
          if (weighted != 0) {
            slope += weighted * desk.slopes[at];
            terms +=
                Math.abs(weighted)
                    * (Math.abs(desk.slopes[at])
                        + curvatures[c * size + from + r] * Math.abs(desk.margins[at]));
          }
        }
      }
      tallies[Tally.SLOPE] += slope;
      tallies[Tally.SLOPE_SIZE] += terms;
    }
  }

  /**
   * Whether the loss falls for ever along the moves. A slight move of a row that is far out does
   * not count.
   */
  void lookFarAlong(Desk desk) {
    for (int from = 0, count; from < size; from += count) {
      count = Math.min(RowKernels.MOST_ROWS, size - from);
      load(moves, from, count, desk.moves);
      for (int r = 0; r < count; r++) {
        double longest = 0;
        for (int c = 0; c < classes; c++) {
          longest = Math.max(longest, Math.abs(desk.moves[RowGroup.at(r, c, count)]));
        }
        longest = longest * FAR_OUT < farOut(from + r) ? 0 : longest;
        // Without the weights, since a light row can keep the classes from being separable.
        tallies[Tally.FAR_MOVES] += longest > FAR ? 1 : 0;
        tallies[Tally.MOVES] += longest;
        tallies[Tally.RECESSION] += loss.recession(desk.moves, r, count, labels[from + r]);
      }
    }
  }

  /** Tallies the moves that are not far, with the slope and the curvature along them alone. */
  void lookAtShortMoves() {
    for (int r = 0; r < size; r++) {
      double own = classes == 1 ? 0 : moves[loss.classOf(labels[r]) * size + r];
      double slope = 0;
      double square = 0;
      for (int at = r; at < moves.length; at += size) {
        double move = Math.abs(moves[at] - own) <= FAR ? moves[at] - own : 0;
        slope += slopes[at] * move;
        square += curvatures[at] * move * move;
        tallies[Tally.MOVES] += Math.abs(move);
      }
      tallies[Tally.SLOPE] += weights[r] * slope;
      tallies[Tally.CURVATURE] += weights[r] * (classes == 1 ? square : square - slope * slope);
    }
  }

  /**
   * A row with a wild value may lie very far on its own side. Returns how far, or 0 if it does not.
   */
  private double farOut(int r) {
    double largest = 0;
    for (int at = r; at < margins.length; at += size) {
      if (Math.abs(slopes[at]) > NO_SLOPE) {
        return 0;
      }
      largest = Math.max(largest, Math.abs(margins[at]));
    }
    return largest > FAR_OUT ? largest : 0;
  }

  void advance(double step) {
    for (int r = 0; r < expected.length; r++) {
      expected[r] = slopes[r] + curvatures[r] * step * moves[r];
    }
    for (int at = 0; at < margins.length; at++) {
      margins[at] += step * moves[at];
    }
  }

  /** Sums the rows by their weights times these factors, which are 1 if there are none. */
  void sumRows(double @Nullable [] factors, Desk desk) {
    RowGroup group = desk.groupFor(support);
    desk.clear(support);
    for (int from = 0; from < size; from += group.capacity) {
      int count = select(group, from);
      if (factors == null) {
        Arrays.fill(group.values, 1);
      } else {
        load(factors, from, count, group.values);
      }
      accumulate(group, from, count, factors == null ? 1 : model.data().scale(), desk);
    }
    support.collect(desk.sums);
  }

  private void accumulate(RowGroup group, int from, int count, double scale, Desk desk) {
    for (int c = 0; c < classes; c++) {
      for (int r = 0, at = RowGroup.at(0, c, count); r < count; r++) {
        group.values[at + r] =
            weights[from + r] == 0 ? 0 : group.values[at + r] * weights[from + r] * scale;
      }
    }
    group.accumulate(count, 0, support.length(), desk.sums);
  }

  /** The product of the loss's Hessian with a vector. */
  void multiply(double[] vector, Desk desk) {
    RowGroup group = desk.groupFor(support);
    support.gather(vector, desk.point);
    desk.clear(support);
    for (int from = 0; from < size; from += group.capacity) {
      int count = select(group, from);
      group.margins(desk.point, count);
      bend(group.values, from, count, desk.spare);
      accumulate(group, from, count, model.data().scale() * model.data().scale(), desk);
    }
    support.collect(desk.sums);
  }

  private void bend(double[] values, int from, int count, double[] means) {
    Arrays.fill(means, 0, count, 0);
    for (int c = 0; classes > 1 && c < classes; c++) {
      for (int r = 0, at = RowGroup.at(0, c, count); r < count; r++) {
        means[r] += curvatures[c * size + from + r] * values[at + r];
      }
    }
    for (int c = 0; c < classes; c++) {
      for (int r = 0, at = RowGroup.at(0, c, count); r < count; r++) {
        values[at + r] = curvatures[c * size + from + r] * (values[at + r] - means[r]);
      }
    }
  }

  /** The gradient once each class's margins are shifted so far. It leaves the kept slopes alone. */
  void sumShifted(double[] shifts, Desk desk) {
    RowGroup group = desk.groupFor(support);
    desk.clear(support);
    for (int from = 0; from < size; from += group.capacity) {
      int count = select(group, from);
      load(margins, from, count, group.values);
      for (int c = 0; c < classes; c++) {
        for (int r = 0; r < count; r++) {
          group.values[RowGroup.at(r, c, count)] += shifts[c];
        }
      }
      System.arraycopy(labels, from, desk.labels, 0, count);
      loss.slopes(group.values, desk.labels, count, 1, 1);
      accumulate(group, from, count, model.data().scale(), desk);
    }
    support.collect(desk.sums);
  }
}
