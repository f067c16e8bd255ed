package org.blocktrack.internal.solver;

/** Why a run ended, and a sentence that says so. */
public record Ending(Reason reason, String message) {
  /** Named like the constants of the exported {@code Stop}. */
  public enum Reason {
    BUDGET,
    CONVERGED,
    DIVERGED,
    CANCELLED,
    STALLED
  }
}
