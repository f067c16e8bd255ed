package org.blocktrack.internal.method;

import org.blocktrack.internal.gradient.Estimator;
import org.blocktrack.internal.graph.NetworkKind;

/** GNSD: the rule of {@link Diging} with sampled gradients. */
public final class Gnsd extends Diging {
  public Gnsd() {
    super("gnsd", NetworkKind.UNDIRECTED, Estimator.SAMPLED);
  }
}
