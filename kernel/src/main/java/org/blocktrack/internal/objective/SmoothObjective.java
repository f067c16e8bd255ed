package org.blocktrack.internal.objective;

import java.util.List;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.gradient.Intercepts;
import org.blocktrack.internal.memory.Layout;
import org.blocktrack.internal.memory.Rows;

/** Where the gradients of f come from. */
public sealed interface SmoothObjective permits LinearObjective, QuadraticObjective, HostObjective {
  /** The length of x. */
  int features();

  /** The host's memory that gradients read. */
  default List<Rows> rows() {
    return List.of();
  }

  /** Whether a batch means anything to it. */
  default boolean canSample() {
    return true;
  }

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

  SmoothObjective withMu(double mu);

  /**
   * Whether both have the same rows, agents and weights, so that what was worked out from those
   * still holds.
   */
  default boolean sharesFeaturesWith(SmoothObjective other) {
    return false;
  }

  /** What all ranks' objectives must have in common. */
  String kind();

  /** Fits the objective to a network spread over ranks. Collective. */
  Problem bind(Exchange exchange, int agents);
}
