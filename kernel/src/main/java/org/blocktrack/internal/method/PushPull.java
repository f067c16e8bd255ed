package org.blocktrack.internal.method;

import java.util.Optional;
import org.blocktrack.internal.graph.NetworkKind;

/** Push-Pull: X′ = R(X − γY), Y′ = C(Y + D), which is {@link AugDgm} on one-way links. */
public final class PushPull extends AugDgm {
  public PushPull() {
    super("push-pull", NetworkKind.DIRECTED);
  }

  @Override
  public Optional<Recommendation> recommendation() {
    return Optional.of(new Recommendation(5, "it takes constant steps on any fixed network"));
  }
}
