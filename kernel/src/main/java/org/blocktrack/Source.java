package org.blocktrack;

import java.util.Map;
import java.util.Optional;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.engine.State;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.gradient.Curvature;
import org.blocktrack.internal.gradient.Draws;
import org.blocktrack.internal.gradient.Evaluator;
import org.blocktrack.internal.gradient.Oracle;

/** Where an objective's gradients come from. */
sealed interface Source permits LinearSource, HostSource {
  int features();

  /** What all ranks' sources must have in common. */
  String kind();

  /** Fits the source to a network spread over ranks. Collective. */
  Problem bind(Exchange exchange, int agents);

  /** A source that knows its agents. */
  interface Problem {
    /** The strong convexity of f, or 0 if there is none or it is unknown. */
    double mu();

    /** A bound on |x*|, or infinity. */
    double radius();

    /** The rough time of one agent's gradient; a batch of 0 is exact. */
    double gradientNanos(int batch);

    /** The coordinates that one agent's gradient reads. */
    double reads(int batch);

    /** The rough time of the exact objective. */
    double evaluationNanos();

    /** Collective. */
    Optional<Curvature> curvature(Resources resources);

    Optional<Evaluator> evaluator(Resources resources);

    Oracle oracle(Resources resources, Plan plan, Draws draws, State state);

    /** What tells this problem from another in a checkpoint. */
    Map<String, String> identity();
  }
}
