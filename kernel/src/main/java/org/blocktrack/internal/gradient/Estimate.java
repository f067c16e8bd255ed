package org.blocktrack.internal.gradient;

/** What an agent's row of G is. */
public enum Estimate {
  /** One random block of a batch's gradient, and zero elsewhere. */
  BLOCK,
  /** The latest such gradient of every block. */
  BLOCK_MEMORY,
  /** A batch's gradient. */
  SAMPLED,
  /** A batch's gradient, corrected by a table of remembered slopes. */
  SAGA,
  /** A batch's gradient, corrected by the whole gradient at a recent snapshot. */
  SNAPSHOT,
  /** The gradient of all rows, unless the host asks for batches. */
  EXACT;

  public boolean inBlocks() {
    return this == BLOCK || this == BLOCK_MEMORY;
  }

  /** Whether it keeps a slope for each row, which only the built-in objectives have. */
  public boolean remembersRows() {
    return this == SAGA || this == SNAPSHOT;
  }

  /** The rows of n numbers that an agent keeps for it, beyond the old and the new gradient. */
  public int extraRows() {
    return remembersRows() || this == BLOCK_MEMORY ? 1 : 0;
  }
}
