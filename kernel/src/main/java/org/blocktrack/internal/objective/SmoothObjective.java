package org.blocktrack.internal.objective;

import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.gradient.Intercepts;
import org.blocktrack.internal.memory.Layout;

/** Where the gradients of f come from. */
public sealed interface SmoothObjective permits LinearObjective, HostObjective {
  /** The length of x. */
  int features();

  default Layout layout() {
    return Layout.ofOneVector(features());
  }

  /** For a run to which the order of the weights means nothing. Collective. */
  default SmoothObjective inFastestLayout(Exchange exchange) {
    return this;
  }

  /** The objective that release 1.1.0 made of the same arguments. */
  default SmoothObjective balancingRows() {
    return this;
  }

  default Intercepts intercepts() {
    return Intercepts.NONE;
  }

  /** What all ranks' objectives must have in common. */
  String kind();

  /** Fits the objective to a network spread over ranks. Collective. */
  Problem bind(Exchange exchange, int agents);
}
