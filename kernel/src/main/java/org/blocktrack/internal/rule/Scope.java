package org.blocktrack.internal.rule;

import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Set;
import org.blocktrack.internal.gradient.Estimator;
import org.blocktrack.internal.graph.NetworkKind;

/** What a method applies to: the networks, the gradient estimate and the settings that it takes. */
public record Scope(NetworkKind networks, Estimator estimator, Set<Feature> features) {
  /** With the features that most methods have, and those that follow from the estimate. */
  public static Scope of(NetworkKind networks, Estimator estimator) {
    Set<Feature> usual =
        EnumSet.of(Feature.STEPS, Feature.BATCHES, Feature.MPI, Feature.CHEBYSHEV, Feature.SCALING);
    // The methods that need symmetric weights remember what those did in earlier iterations.
    if (networks != NetworkKind.SYMMETRIC) {
      usual.add(Feature.LINK_FAILURES);
    }
    if (estimator.inBlocks()) {
      usual.add(Feature.BLOCKS);
    }
    if (!estimator.remembersRows()) {
      Collections.addAll(usual, Feature.HOST_OBJECTIVE, Feature.ASK_AND_TELL);
    }
    return new Scope(networks, estimator, Set.copyOf(usual));
  }

  public Scope with(Feature... more) {
    Set<Feature> all = new HashSet<>(features);
    Collections.addAll(all, more);
    return new Scope(networks, estimator, Set.copyOf(all));
  }

  public Scope without(Feature... lacking) {
    Set<Feature> rest = new HashSet<>(features);
    rest.removeAll(Set.of(lacking));
    return new Scope(networks, estimator, Set.copyOf(rest));
  }
}
