package org.blocktrack.internal.method;

import org.blocktrack.internal.gradient.Estimate;
import org.blocktrack.internal.graph.NetworkKind;

/** S-DIGing: the rule of {@link Diging} with the SAGA estimate. */
public final class SDiging extends Diging {
  public SDiging() {
    super("s-diging", NetworkKind.UNDIRECTED, Estimate.SAGA);
  }
}
