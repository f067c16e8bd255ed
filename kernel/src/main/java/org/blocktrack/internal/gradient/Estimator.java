package org.blocktrack.internal.gradient;

import java.util.function.Supplier;
import org.blocktrack.internal.engine.Resources;

/**
 * All that there is to know of one way to estimate gradients, which gives an agent's row of G.
 * Unless a subclass says otherwise, that is the whole gradient of a batch.
 */
public class Estimator {
  private static final int DEFAULT_BATCH = 100;

  /** A batch's gradient. */
  public static final Estimator SAMPLED = new Estimator();

  /** The gradient of all rows, unless the host asks for batches. */
  public static final Estimator EXACT = new Estimator(Sampling.ALL, false, false);

  /** One random block of a batch's gradient, and zero elsewhere. */
  public static final Estimator BLOCK = new Estimator(DEFAULT_BATCH, true, false);

  /** The latest such gradient of every block. */
  public static final Estimator BLOCK_MEMORY = new Estimator(DEFAULT_BATCH, true, true);

  private final int usualBatch;
  private final boolean inBlocks;
  private final boolean keepsEveryBlock;

  protected Estimator() {
    this(DEFAULT_BATCH, false, false);
  }

  private Estimator(int usualBatch, boolean inBlocks, boolean keepsEveryBlock) {
    this.usualBatch = usualBatch;
    this.inBlocks = inBlocks;
    this.keepsEveryBlock = keepsEveryBlock;
  }

  /** Whether an iteration computes one block of the gradient. */
  public boolean inBlocks() {
    return inBlocks;
  }

  /** Whether G then keeps the latest gradient of the other blocks, which are 0 otherwise. */
  public boolean keepsEveryBlock() {
    return keepsEveryBlock;
  }

  /** Whether it keeps a slope for each row, which only the built-in objectives have. */
  public boolean remembersRows() {
    return false;
  }

  /** Whether its batches, and the method's steps, are planned on the way unless steps are given. */
  public boolean plans() {
    return false;
  }

  public int defaultBatch(boolean hasRows) {
    return !hasRows && remembersRows() ? Sampling.ALL : usualBatch;
  }

  /** Whether it has any variance at the optimum. */
  public boolean isNoisy(int batch, int blocks) {
    return (batch != Sampling.ALL && !remembersRows())
        || (inBlocks && !keepsEveryBlock && blocks > 1);
  }

  /** The smoothness that sampling adds, over that which a plain batch would add. */
  public double samplingFactor() {
    return 1;
  }

  /**
   * The rough time that its longest iterations take beyond the usual, given that of the objective.
   */
  public double peakNanos(double evaluationNanos) {
    return 0;
  }

  /** What it keeps on the Java heap for each row of a batch. */
  public double heapBytesADraw(int margins) {
    return Integer.BYTES + (remembersRows() ? (double) Double.BYTES * margins : 0);
  }

  /** The same for each row of the data. */
  public long heapBytesARow(int margins) {
    return 0;
  }

  /** For a linear model, unless all rows are simply to be summed. */
  public Oracle oracle(
      Resources resources,
      Sampling sampling,
      Draws draws,
      LinearModel model,
      Supplier<LinearCurvature> curvature,
      boolean split) {
    return new LinearOracle(resources, sampling, draws, model, split);
  }
}
