package org.blocktrack.internal.method;

import org.blocktrack.internal.gradient.Estimator;

/** DSGT: {@link Drbsgt} with one block, so that G is the whole sampled gradient. */
public final class Dsgt extends Drbsgt {
  public Dsgt() {
    super("dsgt", Estimator.SAMPLED);
  }
}
