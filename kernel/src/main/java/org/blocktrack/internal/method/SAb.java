package org.blocktrack.internal.method;

import org.blocktrack.internal.gradient.Estimator;
import org.blocktrack.internal.graph.NetworkKind;

/** S-AB: X′ = RX − γY, Y′ = CY + D, which is {@link Diging} on one-way links, sampled. */
public final class SAb extends Diging {
  public SAb() {
    super("s-ab", NetworkKind.DIRECTED, Estimator.SAMPLED);
  }
}
