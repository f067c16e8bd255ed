package org.blocktrack;

/**
 * The host's word on which links work in an iteration. The solver asks on the thread that steps it.
 * Every process must give the same answer about a link, and so must a resumed run.
 */
@FunctionalInterface
public interface LinkSchedule {
  /**
   * {@return whether the link between two neighbours works}
   *
   * @param iteration k, on the way from X_k to X_{k+1}
   * @param from for links that fail, the lower agent; for lost messages, the sender
   * @param to the other agent
   */
  boolean isUp(long iteration, int from, int to);
}
