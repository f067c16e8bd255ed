package org.blocktrack.internal.objective;

import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.gradient.Intercepts;

/** Where the gradients of f come from. */
public sealed interface SmoothObjective permits LinearObjective, HostObjective {
  /** The length of x. */
  int features();

  default Intercepts intercepts() {
    return Intercepts.NONE;
  }

  /** What all ranks' objectives must have in common. */
  String kind();

  /** Fits the objective to a network spread over ranks. Collective. */
  Problem bind(Exchange exchange, int agents);
}
