package org.blocktrack.bench.peer;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.lang.foreign.Arena;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.blocktrack.Method;
import org.blocktrack.Network;
import org.blocktrack.Objective;
import org.blocktrack.Solver;
import org.blocktrack.Steps;
import org.blocktrack.Storage;
import org.blocktrack.cli.data.Synthetic;
import org.junit.jupiter.api.Test;

class OwnNidsTest {
  @Test
  void itMakesTheIteratesOfTheBuiltInRule() {
    Network network = Network.star(4);
    try (Arena arena = Arena.ofShared()) {
      Objective objective =
          Objective.logistic(Synthetic.sparse(60, 21, 0).generate(arena, Storage.DOUBLE, 1), 0.1);
      OwnNids own = OwnNids.of(objective, 21, network, 1.5, arena);
      try (Solver solver =
          Solver.builder(objective, network)
              .method(Method.NIDS)
              .steps(Steps.constant(1.5))
              .build()) {
        for (int k = 0; k < 30; k++) {
          own.step().run();
          solver.step();
          double[] x =
              IntStream.range(0, 4).mapToObj(solver::x).flatMapToDouble(Arrays::stream).toArray();
          assertArrayEquals(x, own.x().toArray(ValueLayout.JAVA_DOUBLE), 1e-14);
        }
      } finally {
        own.closers().forEach(Runnable::run);
      }
    }
  }
}
