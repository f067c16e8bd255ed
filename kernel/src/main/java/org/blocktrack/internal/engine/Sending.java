package org.blocktrack.internal.engine;

/** When a rule's X and Y travel between processes. */
public enum Sending {
  /** Each as soon as it is final, so that it arrives while gradients are computed. */
  AHEAD,

  /** When a mixing needs it. Sent ahead, some of it would never be read. */
  ON_DEMAND,

  /** One block of each at a time, which the rule selects. */
  IN_BLOCKS,

  /** The rule has messages of its own. */
  NEVER
}
