package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.Stride;
import org.blocktrack.internal.memory.Workspace;

/** How large each feature's values are, over all ranks. Many dense rows are only sampled. */
public final class ColumnSizes implements CoordinateSizes {
  private static final int LEAST_ROWS = 128;
  private static final int ENOUGH_ENTRIES = 1 << 16;

  private final Workspace scratch = new Workspace(Element.DOUBLE);

  private final LinearModel model;

  /** For each feature, the mean square, the share of values that are not 0, and the mean. */
  private final MemorySegment means;

  /** Collective. */
  public ColumnSizes(LinearModel model, Exchange exchange) {
    this.model = model;
    Rows data = model.data();
    try {
      means = scratch.doubles(3L * data.features());
      addRows(data);
      exchange.sum(means, 3L * data.features());
    } catch (RuntimeException | Error e) {
      scratch.close();
      throw e;
    }
  }

  private void addRows(Rows data) {
    int wanted = Math.max(LEAST_ROWS, ENOUGH_ENTRIES / data.features());
    for (int agent = 0; agent < model.shards().agents(); agent++) {
      int size = model.shards().size(agent);
      int taken = data.sparse() ? size : Math.min(size, wanted);
      for (long index = 0; index < taken; index++) {
        int row = model.shards().row(agent, (int) (index * size / taken));
        add(data, row, model.weights().at(row) * size / (taken * model.totalRows()));
      }
    }
  }

  private void add(Rows data, int row, double weight) {
    boolean sparse = data.sparse();
    long start = data.start(row);
    for (long entry = start, end = data.start(row + 1), one = Stride.of(1);
        entry < end;
        entry += one) {
      double value = data.value(entry) * data.scale();
      if (value != 0 && weight > 0) {
        int column = sparse ? data.column(entry) : (int) (entry - start);
        Element.DOUBLE.set(means, 3L * column, meanSquare(column) + weight * value * value);
        Element.DOUBLE.set(means, 3L * column + 1, density(column) + weight);
        Element.DOUBLE.set(means, 3L * column + 2, mean(column) + weight * value);
      }
    }
  }

  LinearModel model() {
    return model;
  }

  /** Of the feature that a coordinate of the model multiplies. */
  @Override
  public double meanSquareAt(int coordinate) {
    return meanSquare(model.layout().featureAt(coordinate));
  }

  @Override
  public FeatureScaling scaling() {
    return FeatureScaling.of(this);
  }

  double meanSquare(int column) {
    return Element.DOUBLE.get(means, 3L * column);
  }

  double mean(int column) {
    return Element.DOUBLE.get(means, 3L * column + 2);
  }

  /** The share of the rows in which the feature is not 0. */
  double density(int column) {
    return Element.DOUBLE.get(means, 3L * column + 1);
  }

  @Override
  public void close() {
    scratch.close();
  }

  /** The mean square of the entries that are not 0. */
  double squaredUnit(int column) {
    return meanSquare(column) / density(column);
  }
}
