package org.blocktrack;

import org.blocktrack.internal.solver.Ending;

/** How a run ended. */
public final class Outcome {
  private final Stop stop;
  private final String message;

  Outcome(Ending ending, long iteration) {
    stop = stopOf(ending);
    message = ending.wording().apply(iteration);
  }

  static Stop stopOf(Ending ending) {
    return Stop.valueOf(ending.reason().name());
  }

  /** {@return the reason} */
  public Stop stop() {
    return stop;
  }

  /** {@return the reason in a sentence for people; after divergence, with a step to try} */
  public String message() {
    return message;
  }

  @Override
  public String toString() {
    return message;
  }
}
