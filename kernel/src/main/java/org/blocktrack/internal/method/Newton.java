package org.blocktrack.internal.method;

import java.util.Optional;
import java.util.Set;
import org.blocktrack.internal.gradient.Estimator;
import org.blocktrack.internal.gradient.Sampling;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.graph.NetworkKind;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.newton.NewtonCosts;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.internal.rule.Scope;

/**
 * Newton's method on exact sums over a spanning tree. All agents hold one point, so it has no rule
 * for X and Y.
 */
public final class Newton extends Definition {
  private static final Estimator ALL_ROWS =
      new Estimator() {
        @Override
        public int defaultBatch(boolean hasRows) {
          return Sampling.ALL;
        }

        @Override
        public long heapBytesARow(int margins) {
          return NewtonCosts.heapBytesARow(margins);
        }

        @Override
        public double peakNanos(double evaluationNanos) {
          return evaluationNanos;
        }
      };

  public Newton() {
    super(
        "newton",
        new Scope(NetworkKind.DIRECTED, ALL_ROWS, Set.of(Feature.PROXIMAL_TERM, Feature.MPI)));
  }

  @Override
  public Optional<Recommendation> recommendation() {
    return Optional.of(
        new Recommendation(
            2, "it takes few steps on any fixed network, whatever the features' units"));
  }

  @Override
  public double mixingNanos(Links links, int features, Element element, int rounds) {
    return 0;
  }

  @Override
  public boolean usesAllLinks() {
    return false;
  }
}
