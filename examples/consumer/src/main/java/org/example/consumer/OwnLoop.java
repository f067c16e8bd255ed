package org.example.consumer;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.blocktrack.GradientRequest;
import org.blocktrack.Method;
import org.blocktrack.Network;
import org.blocktrack.Objective;
import org.blocktrack.Precision;
import org.blocktrack.Solver;
import org.blocktrack.Steps;
import org.blocktrack.TrackingPass;

/**
 * The third depth: the program keeps the loop. Agent i has f_i = Σ_j (x_j − ij)²/2, so the optimum
 * for five agents is x_j = 2j.
 */
final class OwnLoop {
  private static final int AGENTS = 5;
  private static final int FEATURES = 20;
  private static final int ITERATIONS = 300;
  private static final double STEP = 0.3;

  private OwnLoop() {}

  static void askAndTell() {
    try (Solver solver =
        Solver.builder(Objective.external(FEATURES), Network.ring(AGENTS))
            .method(Method.DSGT)
            .steps(Steps.constant(STEP))
            .build()) {
      while (solver.iteration() < ITERATIONS) {
        for (GradientRequest request : solver.ask()) {
          for (int j = request.from(); j < request.to(); j++) {
            request.set(j, request.x(j) - request.agent() * j);
          }
        }
        solver.tell();
      }
      Check.near("ask and tell", solver.x(0), j -> 2 * j);
    }
  }

  static void overOwnMemory() {
    int entries = AGENTS * FEATURES;
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment x = arena.allocate(JAVA_DOUBLE, entries);
      MemorySegment y = arena.allocate(JAVA_DOUBLE, entries);
      MemorySegment[] g = {
        arena.allocate(JAVA_DOUBLE, entries), arena.allocate(JAVA_DOUBLE, entries)
      };
      try (TrackingPass pass =
          TrackingPass.over(Network.ring(AGENTS), Precision.DOUBLE, FEATURES, x, y)) {
        for (int k = 0; k < ITERATIONS; k++) {
          for (int at = 0; at < entries; at++) {
            int target = (at / FEATURES) * (at % FEATURES);
            g[k % 2].setAtIndex(JAVA_DOUBLE, at, x.getAtIndex(JAVA_DOUBLE, at) - target);
          }
          pass.apply(g[k % 2], g[1 - k % 2], STEP);
        }
      }
      Check.near("own memory", x.toArray(JAVA_DOUBLE), at -> 2 * (at % FEATURES));
    }
  }
}
