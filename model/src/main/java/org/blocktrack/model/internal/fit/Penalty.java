package org.blocktrack.model.internal.fit;

import org.blocktrack.Objective;
import org.jspecify.annotations.Nullable;

/**
 * What holds a model's weights back.
 *
 * @param box its two ends, or null
 * @param freeIntercept whether the last weight of each vector is exempt
 */
public record Penalty(double mu, double l1, double @Nullable [] box, boolean freeIntercept) {
  public static final double DEFAULT_MU = 0.1;

  public boolean isNone() {
    return mu == 0 && l1 == 0 && box == null;
  }

  /** Adds all but μ, with which an objective is made. */
  Objective addTo(Objective smooth) {
    Objective objective = (freeIntercept ? smooth.withFreeIntercept() : smooth).withL1(l1);
    return box == null ? objective : objective.withBox(box[0], box[1]);
  }

  public boolean spares(int weight, int width) {
    return freeIntercept && weight % width == width - 1;
  }

  /** Its part of the objective, for vectors of the given width. */
  public double of(double[] weights, int width) {
    double sum = 0;
    for (int k = 0; k < weights.length; k++) {
      if (!spares(k, width)) {
        sum += mu / 2 * weights[k] * weights[k] + l1 * Math.abs(weights[k]);
      }
    }
    return sum;
  }
}
