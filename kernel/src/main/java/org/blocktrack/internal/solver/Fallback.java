package org.blocktrack.internal.solver;

import org.blocktrack.internal.memory.Archive;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.rule.Retreat;
import org.blocktrack.internal.rule.Rule;
import org.jspecify.annotations.Nullable;

/**
 * Sends a planned method back to its best point when the objective has risen. Its reviews come at
 * fixed epochs, so neither the tolerance, an observer nor a checkpoint changes the path.
 */
final class Fallback {
  private final @Nullable Retreat retreat;
  private final Monitor monitor;

  /** The share of the objective by which rounding might raise it. */
  private final double noise;

  private double best = Double.POSITIVE_INFINITY;

  /** Momentum ripples, so one review may find the objective as high as the best before the last. */
  private double tolerated = Double.NEGATIVE_INFINITY;

  private long reviewed = -1;
  private boolean returning;

  Fallback(Rule rule, Monitor monitor, Element precision) {
    retreat = rule.retreat().orElse(null);
    this.monitor = monitor;
    noise = Math.sqrt(precision.epsilon());
  }

  boolean hasPoint() {
    return reviewed >= 0;
  }

  /** The point is then measured again at once, in case the host's loss has changed. */
  boolean isReturning() {
    return returning;
  }

  /** The problem has changed. */
  void forget() {
    best = Double.POSITIVE_INFINITY;
    tolerated = Double.NEGATIVE_INFINITY;
    reviewed = -1;
    returning = false;
  }

  /** At the start of an epoch. Collective. */
  void review(long now) {
    if (retreat == null || now == reviewed) {
      return;
    }
    reviewed = now;
    double objective = monitor.objective();
    if (returning || objective <= best) {
      retreat.keepPoint(!returning && best - objective > noise * Math.abs(objective));
      tolerated = returning || best == Double.POSITIVE_INFINITY ? objective : best;
      best = objective;
      returning = false;
    } else if (objective < tolerated) {
      tolerated = best;
    } else if (!(objective - best <= noise * Math.abs(best))) {
      retreat.returnToPoint();
      returning = true;
    }
  }

  void persist(Archive archive) {
    best = archive.value(best);
    tolerated = archive.value(tolerated);
    reviewed = archive.value(reviewed);
    returning = archive.value(returning);
    if (retreat != null) {
      retreat.persist(archive);
    }
  }
}
