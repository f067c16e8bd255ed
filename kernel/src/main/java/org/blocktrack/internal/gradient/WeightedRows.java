package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Stride;

/** Some of an agent's rows, with weights that make their sum of uuᵀ stand for that of all. */
record WeightedRows(int[] rows, double[] weights) {
  private static final int SAMPLE = 256;

  /**
   * Rows at even steps through the sum of the squared lengths, so that no long one is missed. An
   * eigenvalue of the sample is too high by about that sum over the sample's size.
   */
  static WeightedRows sample(
      LinearModel model, int agent, MemorySegment squaredLengths, double total) {
    Shards shards = model.shards();
    int size = shards.size(agent);
    int[] rows = new int[Math.min(size, 2 * SAMPLE)];
    double[] weights = new double[rows.length];
    double stride = total / SAMPLE;
    double passed = stride / 2;
    int count = 0;
    for (int position = 0; position < size && count < rows.length; position += Stride.of(1)) {
      int row = shards.row(agent, position);
      double length = Element.DOUBLE.get(squaredLengths, row);
      boolean certain = size == rows.length || length >= stride;
      passed += certain ? 0 : length;
      if (certain || passed >= stride) {
        passed -= certain ? 0 : stride;
        rows[count] = row;
        weights[count++] = model.weights().at(row) * (certain ? 1 : stride / length);
      }
    }
    return new WeightedRows(Arrays.copyOf(rows, count), weights);
  }
}
