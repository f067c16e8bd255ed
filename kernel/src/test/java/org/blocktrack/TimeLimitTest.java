package org.blocktrack;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class TimeLimitTest {
  private static final Duration LIMIT = Duration.ofMillis(300);

  private static void outlastTheLimit() {
    for (long start = System.nanoTime(); System.nanoTime() - start <= LIMIT.toNanos(); ) {
      LockSupport.parkNanos(LIMIT.toNanos());
    }
  }

  /** Its agent 0 uses up the time in its fifth iteration. */
  private static SolverBuilder slow() {
    int[] calls = {0};
    return Solver.builder(
            Objective.of(
                3,
                request -> {
                  Problems.separableGradient(request);
                  if (request.agent() == 0 && calls[0]++ == 5) {
                    outlastTheLimit();
                  }
                }),
            Network.ring(2))
        .method(Method.DSGT)
        .steps(Steps.constant(0.1));
  }

  @Test
  void aRunEndsWithTheIterationInWhichItsTimeIsUpAndTheNextStartsAfresh() {
    try (Solver solver = slow().build()) {
      solver.timeLimit(LIMIT);
      assertEquals(Stop.TIME_LIMIT, solver.run(Long.MAX_VALUE).stop());
      assertTrue(solver.iteration() <= 5, "It went on to " + solver.iteration());
      solver.timeLimit(Duration.ofMinutes(1));
      assertEquals(Stop.BUDGET, solver.run(10).stop());
      solver.timeLimit(Duration.ofSeconds(-1));
      long before = solver.iteration();
      assertEquals("Reached the time limit at iteration " + before + ".", solver.run(10).message());
      solver.timeLimit(ChronoUnit.FOREVER.getDuration());
      assertEquals(Stop.BUDGET, solver.run(10).stop());
    }
  }

  @Test
  void aLateRunStillSaysThatItHasConverged() {
    try (Solver solver =
        Solver.builder(Problems.logistic(40, 3), Network.ring(2)).method(Method.NIDS).build()) {
      solver.run(1001);
      solver.timeLimit(Duration.ZERO);
      assertEquals(Stop.CONVERGED, solver.run(10, 1e-9).stop());
    }
  }

  @Test
  void ranksStopTogetherWhenOneIsLate() {
    List<Long> ends =
        new Pipes(Network.ring(2), 2, 100)
            .onEachRank(
                end -> {
                  try (Solver solver = slow().transport(end, Duration.ofMinutes(1)).build()) {
                    solver.timeLimit(end.rank() == 0 ? LIMIT : Duration.ofHours(1));
                    assertEquals(Stop.TIME_LIMIT, solver.run(Long.MAX_VALUE).stop());
                    return solver.iteration();
                  }
                });
    assertEquals(ends.get(0), ends.get(1));
    assertTrue(ends.get(0) <= 5, ends.toString());
  }
}
