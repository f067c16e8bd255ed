package org.example.consumer;

import org.blocktrack.GradientRequest;
import org.blocktrack.Method;
import org.blocktrack.Network;
import org.blocktrack.Objective;
import org.blocktrack.Solver;

/**
 * The second depth: a callback that is not a linear model. With d = x_j − sin j, agent i has f_i =
 * Σ_j ln cosh(d − i + 2) + d²/4. The five agents' pulls cancel at d = 0, so x_j = sin j is optimal.
 */
final class OwnGradient {
  private static final int FEATURES = 40;

  private OwnGradient() {}

  static void run() {
    Objective objective =
        Objective.of(FEATURES, OwnGradient::block)
            .withCurvature(0.5, 1.5)
            .withExact(OwnGradient::exact);
    try (Solver solver =
        Solver.builder(objective, Network.ring(5))
            .method(Method.DRBSGT_MEMORY)
            .blocks(4)
            .fullBatch()
            .build()) {
      Check.converged(solver.run(100_000, 1e-14));
      Check.near("own gradient", solver.mean(), Math::sin);
    }
  }

  private static void block(GradientRequest request) {
    for (int j = request.from(); j < request.to(); j++) {
      request.set(j, slope(request.agent(), request.x(j) - Math.sin(j)));
    }
  }

  private static double exact(int agent, double[] x, double[] gradient) {
    double value = 0;
    for (int j = 0; j < x.length; j++) {
      double d = x[j] - Math.sin(j);
      gradient[j] = slope(agent, d);
      value += Math.log(Math.cosh(d - agent + 2)) + d * d / 4;
    }
    return value;
  }

  private static double slope(int agent, double d) {
    return Math.tanh(d - agent + 2) + d / 2;
  }
}
