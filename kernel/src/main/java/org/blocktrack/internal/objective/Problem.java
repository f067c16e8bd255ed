package org.blocktrack.internal.objective;

import java.util.Map;
import java.util.Optional;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.engine.State;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.gradient.CoordinateSizes;
import org.blocktrack.internal.gradient.Curvature;
import org.blocktrack.internal.gradient.Draws;
import org.blocktrack.internal.gradient.Evaluator;
import org.blocktrack.internal.gradient.LinearModel;
import org.blocktrack.internal.gradient.Oracle;
import org.blocktrack.internal.gradient.Sampling;
import org.blocktrack.internal.memory.Element;

/** A smooth objective that has been dealt out to its agents. */
public interface Problem {
  /** The strong convexity of f, or 0 if there is none or it is unknown. */
  double mu();

  /** A bound on |x*|, or infinity. */
  double radius();

  /** The rows and their loss, if it has them. */
  default Optional<LinearModel> linear() {
    return Optional.empty();
  }

  /**
   * Whether a block of the gradient reads only its own rows of a matrix, and so costs its share.
   */
  default boolean isQuadratic() {
    return false;
  }

  /** The same problem with its gradients taken from matrices, if it is a quadratic in disguise. */
  default Optional<Problem> asQuadratic(Element precision) {
    return Optional.empty();
  }

  /** The problem to run, once any matrices have been formed. Collective. */
  default Problem prepared(Resources resources) {
    return this;
  }

  /** The rough time of that. */
  default double preparationNanos() {
    return 0;
  }

  /** The rough time of one agent's whole gradient; a batch of 0 is exact. */
  double gradientNanos(int batch);

  /** The coordinates that one agent's gradient reads. */
  double reads(int batch);

  /** The rough time of the exact objective. */
  double evaluationNanos();

  /** N over all ranks, or 0 if the objective has no rows that the solver knows of. */
  double rows();

  /** A bound on f*, or infinity. */
  double valueAtZero();

  /**
   * Whether every value that is not 0 is known to be the same, so that scaling has nothing to do.
   * Collective.
   */
  default boolean hasOneUnit(Exchange exchange) {
    return false;
  }

  /** The caller closes it. Collective. */
  Optional<CoordinateSizes> sizes(Exchange exchange);

  /** Collective the first time. */
  Optional<Curvature> curvature(Resources resources, Sampling sampling);

  Optional<Evaluator> evaluator(Resources resources);

  /** One that takes about a whole gradient's time, but is right only to the solver's precision. */
  default Optional<Evaluator> shortcut(Resources resources) {
    return Optional.empty();
  }

  Oracle oracle(Resources resources, Sampling sampling, Draws draws, State state);

  /** What is wrong with the host's loss, or with data that it has changed. Takes a pass. */
  default Optional<String> fault() {
    return Optional.empty();
  }

  /** Refuses what the host may overwrite between runs, if that is not finite. Collective. */
  default void requireSound() {}

  /** What tells this problem from another in a checkpoint. */
  Map<String, String> identity();
}
