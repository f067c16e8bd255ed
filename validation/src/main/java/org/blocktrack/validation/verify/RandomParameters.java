package org.blocktrack.validation.verify;

import java.util.random.RandomGenerator;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.validation.reference.Compressor;
import org.blocktrack.validation.reference.MethodParameters;
import org.blocktrack.validation.reference.Polynomial;

/** Draws the settings that only some methods take. */
record RandomParameters(RandomGenerator random, Definition method) {
  MethodParameters draw(int width, Polynomial chebyshev) {
    MethodParameters none = MethodParameters.NONE;
    boolean proximal = method.takes(Feature.PROXIMAL_TERM);
    return new MethodParameters(
        method.takes(Feature.DAMPING) ? random.nextDouble(1, 3) : none.damping(),
        method.takes(Feature.MIXING_ROUNDS) ? random.nextInt(1, 4) : 1,
        proximal && random.nextBoolean() ? random.nextDouble(0.5) : 0,
        proximal && random.nextBoolean() ? random.nextDouble(-1.5, 0.2) : none.lower(),
        proximal && random.nextBoolean() ? random.nextDouble(0.3, 1.5) : none.upper(),
        chebyshev,
        method.takes(Feature.CONSENSUS_STEP) ? consensusStep() : none.consensusStep(),
        method.takes(Feature.COMPRESSION) ? compressor(width) : none.compressor());
  }

  Polynomial chebyshev(NetworkPair topology) {
    boolean possible = method.takes(Feature.CHEBYSHEV) && topology.symmetric();
    if (!possible || (!method.needsFastMixing() && random.nextInt(3) > 0)) {
      return Polynomial.NONE;
    }
    double rho = topology.network().rho();
    return new Polynomial(
        random.nextInt(1, 6), -random.nextDouble(rho, 1), random.nextDouble(rho, (1 + rho) / 2));
  }

  /** On stale estimates, a long step makes the entries grow. */
  private double consensusStep() {
    return random.nextDouble(0.05, method.takes(Feature.COMPRESSION) ? 0.4 : 1);
  }

  /** Mostly few bits, since with many the levels are so close that float soon meets a near tie. */
  private Compressor compressor(int width) {
    if (random.nextBoolean()) {
      return new Compressor.Top(random.nextInt(1, width + 1));
    }
    return new Compressor.Quantize(random.nextInt(2, random.nextInt(4) == 0 ? 17 : 5));
  }
}
