package org.blocktrack;

/** The host's exact f_i and ∇f_i, for metrics and for stopping at a tolerance. */
@FunctionalInterface
public interface ExactObjective {
  /**
   * Evaluates one agent's objective, on the thread that asked for metrics.
   *
   * @param agent i
   * @param x the point, which must not be changed
   * @param gradient n zeros, to be filled with ∇f_i(x)
   * @return f_i(x)
   */
  double evaluate(int agent, double[] x, double[] gradient);
}
