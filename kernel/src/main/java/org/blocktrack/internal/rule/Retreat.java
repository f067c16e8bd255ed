package org.blocktrack.internal.rule;

import org.blocktrack.internal.memory.Archive;

/** A rule's way back to an earlier point. Both moves are asked for at the start of an epoch. */
public interface Retreat {
  /**
   * Remembers where the agents are.
   *
   * @param advanced whether that is clearly better than the point before
   */
  void keepPoint(boolean advanced);

  /** Makes the next iteration end at the kept point, with no momentum and a safer plan. */
  void returnToPoint();

  void persist(Archive archive);
}
