package org.blocktrack.internal.engine;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.memory.Archive;

/** X and Y, however an engine keeps them. */
public interface State extends Points {
  /** One round of mixing. The deferred engine takes {@link MixingOrder#STEP_THEN_MIX} alone. */
  void mix(long iteration, MixingOrder pass, double step);

  /** y_i[block] += fresh − stale[staleAt…]. */
  void track(int agent, int block, MemorySegment fresh, MemorySegment stale, long staleAt);

  /** Whether different agents may be tracked at once. */
  boolean tracksInParallel();

  /** Ends an iteration: holds the column sums of Y to those of G. */
  void settle(long iteration, StoredGradients stored);

  /** Sets x_i before the first iteration. */
  void place(int agent, MemorySegment point);

  /** Sends the state to the neighbours, once it has been placed or restored. */
  void publish();

  /** Waits until no message is under way. */
  void quiesce();

  /** x_i, valid until the next call of this or {@link #tracker}. */
  MemorySegment point(int agent);

  /** y_i, valid as long. */
  MemorySegment tracker(int agent);

  /** Adds this process's share of x̄ to the doubles. */
  void addMean(MemorySegment doubles);

  /** This process's share of |X − 1x̄|². */
  double disagreement(MemorySegment mean);

  /** About the largest |x_i| here; not finite if any of the state is not. */
  double magnitude();

  void persist(Archive archive);
}
