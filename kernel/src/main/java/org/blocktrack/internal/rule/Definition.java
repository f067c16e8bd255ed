package org.blocktrack.internal.rule;

import java.util.Optional;
import org.blocktrack.internal.engine.Costs;
import org.blocktrack.internal.engine.Sending;
import org.blocktrack.internal.gradient.Estimator;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.graph.NetworkKind;
import org.blocktrack.internal.graph.Spectrum;
import org.blocktrack.internal.memory.Element;

/**
 * All that there is to know of one method. The solver, the commands, {@code verify} and {@code
 * bench} ask it, and none of them names a method to learn what it can do.
 */
public abstract class Definition {
  private final String id;
  private final Scope scope;

  protected Definition(String id, Scope scope) {
    this.id = id;
    this.scope = scope;
  }

  public Sending sending() {
    return sendsBlocks() ? Sending.IN_BLOCKS : Sending.AHEAD;
  }

  /** For a method that takes one. Any local steps have been chosen. */
  protected double defaultConsensusStep(Messaging messaging, Spectrum spectrum) {
    return 0;
  }

  /** The host's, or the default. */
  public final double consensusStep(Messaging messaging, Spectrum spectrum) {
    return messaging.consensusStep() > 0
        ? messaging.consensusStep()
        : defaultConsensusStep(messaging, spectrum);
  }

  /**
   * For a method that takes them.
   *
   * @param shrinkage the least share of an error that the first step removes, or 0 if unknown
   */
  public double defaultLocalSteps(double shrinkage, Spectrum spectrum) {
    return 0;
  }

  /** About how many agents' gradients an iteration takes. */
  public double gradients(int agents) {
    return contactSize() > 0 ? 2 : agents;
  }

  /**
   * The rough time of the rest of an iteration on the eager engine, with so many rounds a mixing.
   */
  public double mixingNanos(Links links, int features, Element element, int rounds) {
    return contactSize() > 0
        ? 5 * Costs.pass(features, element)
        : rounds * Costs.eager(links, features, element);
  }

  /**
   * When {@code auto} should pick a method.
   *
   * @param rank of the methods that fit, the lowest is picked
   */
  public record Recommendation(int rank, String reason) {}

  public Optional<Recommendation> recommendation() {
    return Optional.empty();
  }

  /** Whether it uses Chebyshev mixing without being asked to. */
  public boolean needsFastMixing() {
    return false;
  }

  /** In a gossip method, how many agents take part in an iteration; 0 if all do. */
  public int contactSize() {
    return 0;
  }

  /** Whether every link carries a message in every round. */
  public boolean usesAllLinks() {
    return contactSize() == 0;
  }

  /** Refuses steps that are positive, but that the rule cannot use. */
  public void checkSteps(StepSchedule steps) {}

  /** Refuses a damping that is not negative, but that the rule cannot use. */
  public void checkDamping(double damping) {}

  public final String id() {
    return id;
  }

  public final NetworkKind networks() {
    return scope.networks();
  }

  public final Estimator estimator() {
    return scope.estimator();
  }

  public final boolean takes(Feature feature) {
    return scope.features().contains(feature);
  }

  /** Whether its blocks are those of its messages, while its gradients are whole. */
  public final boolean sendsBlocks() {
    return takes(Feature.BLOCKS) && !estimator().inBlocks();
  }
}
