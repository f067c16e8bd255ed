package org.blocktrack.internal.simd;

/** The slope of the logistic loss, in double for either precision. */
public interface LogisticKernel {
  /**
   * Replaces each margin z by −weight v / (1 + exp(scale v z)). The arrays must be padded to a
   * multiple of {@link RowKernels#TOGETHER}, and the padding is spoilt. False if a margin was not
   * finite, which may be one in the padding.
   */
  boolean slopes(double[] margins, double[] labels, int count, double scale, double weight);
}
