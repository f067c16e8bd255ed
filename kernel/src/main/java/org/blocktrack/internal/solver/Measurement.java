package org.blocktrack.internal.solver;

/**
 * The quality of the agents' mean at one iteration, with NaN for what cannot be known. A run fills
 * one again and again.
 */
public final class Measurement {
  long iteration;
  double objective;
  double accuracy;
  double gradientNorm;
  double gapBound;
  double consensus;
  boolean gapIsEstimated;

  Measurement copyFrom(Measurement other) {
    iteration = other.iteration;
    objective = other.objective;
    accuracy = other.accuracy;
    gradientNorm = other.gradientNorm;
    gapBound = other.gapBound;
    consensus = other.consensus;
    gapIsEstimated = other.gapIsEstimated;
    return this;
  }

  public long iteration() {
    return iteration;
  }

  public double objective() {
    return objective;
  }

  public double accuracy() {
    return accuracy;
  }

  public double gradientNorm() {
    return gradientNorm;
  }

  public double gapBound() {
    return gapBound;
  }

  public double consensus() {
    return consensus;
  }

  public boolean gapIsEstimated() {
    return gapIsEstimated;
  }
}
