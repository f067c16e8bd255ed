package org.blocktrack.internal.method;

import org.blocktrack.internal.graph.NetworkKind;

/** Push-Pull: X′ = R(X − γY), Y′ = C(Y + D), which is {@link AugDgm} on one-way links. */
public final class PushPull extends AugDgm {
  public PushPull() {
    super("push-pull", NetworkKind.DIRECTED);
  }
}
