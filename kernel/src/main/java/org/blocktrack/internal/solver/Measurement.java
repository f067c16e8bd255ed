package org.blocktrack.internal.solver;

/** The quality of the agents' mean at one iteration, with NaN for what cannot be known. */
public record Measurement(
    long iteration,
    double objective,
    double accuracy,
    double gradientNorm,
    double gapBound,
    double consensus,
    boolean gapIsEstimated) {}
