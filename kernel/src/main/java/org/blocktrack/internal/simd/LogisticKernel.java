package org.blocktrack.internal.simd;

/** The slopes of the logistic loss and of softmax, in double for either precision. */
public interface LogisticKernel {
  /**
   * Replaces each margin z by −weight v / (1 + exp(scale v z)). The arrays must be padded to a
   * multiple of {@link RowKernels#TOGETHER}, and the padding is spoilt. False if a margin was not
   * finite, which may be one in the padding.
   */
  boolean slopes(double[] margins, double[] labels, int count, double scale, double weight);

  /**
   * Replaces the margins of each row, laid out as {@link RowKernels#margins} writes them, by weight
   * × their softmax at this scale. The padding counts as above.
   */
  boolean probabilities(double[] margins, int classes, int count, double scale, double weight);
}
