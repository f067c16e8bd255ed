package org.blocktrack.validation.theory;

import java.util.stream.Stream;
import org.blocktrack.Network;

/**
 * The right sides of Proposition 1 as printed, with Theorem 1's η and the Frobenius norm of W − I.
 */
record PropositionBounds(double b, double rho, double shiftSquared, double nuSquared) {
  private static final double M = Quadratic.AGENTS;
  private static final double MU = Quadratic.MU;
  private static final double L2 = Quadratic.L * Quadratic.L;

  static PropositionBounds of(Quadratic problem, Network network, int blocks) {
    double[][] shift = network.weights(0);
    for (int i = 0; i < shift.length; i++) {
      shift[i][i] -= 1;
    }
    return new PropositionBounds(
        blocks,
        network.rho(),
        Stream.of(shift).mapToDouble(PathErrors::squared).sum(),
        problem.nuSquared());
  }

  /** The bounds on the next iteration's errors. They are affine, so they commute with the mean. */
  PathErrors bounds(PathErrors now, double gamma) {
    double gamma2 = gamma * gamma;
    double rho2 = rho * rho;
    double eta = b / 2 * (1 - rho2) / rho2;
    double coupling = 1 / (b * b) + 1 / (b * eta);
    double spill = (1 + rho2) * rho2 / (1 - rho2);
    double pull = gamma * L2 / b * (1 / MU + (2 * b - 1) * gamma / b);
    double small = L2 * gamma2 / (b * b);
    double noise = (1 / M + b - 1) * nuSquared;
    return new PathErrors(
        (1 - MU * gamma / (2 * b)) * now.distance()
            + pull / M * now.consensus()
            + gamma2 / (b * b) * noise,
        (1 + rho2) / 2 * now.consensus() + gamma2 * spill * now.tracking(),
        ((1 + eta / b) * rho2 + gamma2 * coupling * 2 * L2 * (rho2 + (b - 1) * spill))
                * now.tracking()
            + 2 * L2 * M * coupling * (small + (b - 1) * (3 + small)) * now.distance()
            + 2
                * L2
                * coupling
                * (small + (b - 1) * (3 + small + pull) + shiftSquared)
                * now.consensus()
            + coupling * (M * small * noise + 3 * M * b * nuSquared));
  }
}
