package org.blocktrack.internal.gradient;

import org.blocktrack.internal.engine.Blocks;

/**
 * How gradients are estimated.
 *
 * @param blocks one block, unless the estimate is in blocks
 * @param batch the rows that an agent draws, or {@link #ALL}
 * @param adaptive whether rows are drawn by their curvature, in epochs that are planned on the way
 */
public record Sampling(
    Estimator estimator, Blocks blocks, int batch, FeatureScaling scaling, boolean adaptive) {
  /** The batch size that means every row. */
  public static final int ALL = 0;
}
