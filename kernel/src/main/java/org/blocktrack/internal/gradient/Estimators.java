package org.blocktrack.internal.gradient;

/** The estimators that remember no row. Each of the others lies in the file of its oracle. */
public final class Estimators {
  /** A batch's gradient. */
  public static final Estimator SAMPLED = new Estimator();

  /** The gradient of all rows, unless the host asks for batches. */
  public static final Estimator EXACT =
      new Estimator() {
        @Override
        public int defaultBatch(boolean hosted) {
          return Sampling.ALL;
        }
      };

  /** One random block of a batch's gradient, and zero elsewhere. */
  public static final Estimator BLOCK =
      new Estimator() {
        @Override
        public boolean inBlocks() {
          return true;
        }

        @Override
        public boolean isNoisy(int batch, int blocks) {
          return batch != Sampling.ALL || blocks > 1;
        }
      };

  /** The latest such gradient of every block. */
  public static final Estimator BLOCK_MEMORY =
      new Estimator() {
        @Override
        public boolean inBlocks() {
          return true;
        }

        @Override
        public boolean keepsEveryBlock() {
          return true;
        }
      };

  private Estimators() {}
}
