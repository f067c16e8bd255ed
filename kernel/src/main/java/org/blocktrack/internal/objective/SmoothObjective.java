package org.blocktrack.internal.objective;

import org.blocktrack.internal.exchange.Exchange;

/** Where the gradients of f come from. */
public sealed interface SmoothObjective permits LinearObjective, HostObjective {
  int features();

  /** What all ranks' objectives must have in common. */
  String kind();

  /** Fits the objective to a network spread over ranks. Collective. */
  Problem bind(Exchange exchange, int agents);
}
