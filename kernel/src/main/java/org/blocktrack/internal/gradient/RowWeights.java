package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.exchange.Exchange;

/** How much each row counts. The weights have the mean 1 over all ranks. */
public final class RowWeights {
  public static final RowWeights EQUAL = new RowWeights(new double[0]);

  private final double[] weights;

  private RowWeights(double[] weights) {
    this.weights = weights;
  }

  /** In proportion to the given ones, which it takes over. Collective. */
  public static RowWeights of(double[] weights, Shards shards, Exchange exchange, int agents) {
    double largest = exchange.max(Arrays.stream(weights).max().orElse(0));
    Require.that(largest > 0, "All the rows' weights are 0. Give some row a positive one.");
    double[][] totals = new double[shards.agents()][1];
    for (int agent = 0; agent < totals.length; agent++) {
      for (int position = 0; position < shards.size(agent); position++) {
        totals[agent][0] += weights[shards.row(agent, position)] / largest;
      }
    }
    double factor = exchange.sum(weights.length) / exchange.sumOverAgents(totals, agents)[0];
    Arrays.setAll(weights, row -> weights[row] / largest * factor);
    return new RowWeights(weights);
  }

  public boolean areEqual() {
    return weights.length == 0;
  }

  public double at(int row) {
    return areEqual() ? 1 : weights[row];
  }

  /** A row of weight 0 counts for nothing, even if its loss or slope overflows. */
  public double times(int row, double value) {
    return at(row) == 0 ? 0 : at(row) * value;
  }

  /** For a checkpoint's identity. */
  public MemorySegment bytes() {
    return MemorySegment.ofArray(weights).asReadOnly();
  }
}
