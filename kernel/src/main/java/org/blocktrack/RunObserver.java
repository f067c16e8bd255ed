package org.blocktrack;

/** Watches a run between iterations, on the thread that runs it. */
@FunctionalInterface
public interface RunObserver {
  /**
   * Called when the run starts, and again whenever it asks to be. It may read, measure, save and
   * cancel, but not step or run. Over MPI it must ask for the same iterations on every rank.
   *
   * @param solver the running solver
   * @return the number of iterations until the next call, at least 1
   */
  long observe(Solver solver);
}
