package org.blocktrack.internal.method;

import java.util.Optional;
import org.blocktrack.internal.gradient.SagaOracle;
import org.blocktrack.internal.graph.NetworkKind;

/** S-DIGing: the rule of {@link Diging} with the SAGA estimate. */
public final class SDiging extends Diging {
  public SDiging() {
    super("s-diging", NetworkKind.UNDIRECTED, SagaOracle.ESTIMATOR);
  }

  @Override
  public Optional<Recommendation> recommendation() {
    return Optional.of(
        new Recommendation(4, "it reaches the optimum from small batches with a constant step"));
  }
}
