package org.blocktrack;

/** The host's gradient of f_i, exact or sampled, on one block. */
@FunctionalInterface
public interface BlockGradient {
  /**
   * Writes the block's gradient at the agent's point. If the solver has threads, this is called for
   * several agents at once. An exception passes to the caller of the step, and leaves a solver that
   * can only be closed.
   *
   * @param request valid only during this call
   */
  void compute(GradientRequest request);
}
