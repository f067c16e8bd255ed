package org.blocktrack;

import static org.blocktrack.Problems.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The arithmetic of the passes is held to the reference by {@code verify}. */
class PassesTest {
  private static final int AGENTS = 4;
  private static final int FEATURES = 70;
  private static final Objective LOGISTIC = Problems.logistic(40, FEATURES);

  private static MemorySegment matrix(Arena arena) {
    return arena.allocateFrom(
        ValueLayout.JAVA_DOUBLE, new Random(1).doubles(AGENTS * FEATURES).toArray());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theyAllocateNothing(boolean confined) {
    try (Arena arena = confined ? Arena.ofConfined() : Arena.ofShared()) {
      MemorySegment x = matrix(arena);
      MemorySegment g = matrix(arena);
      int[] batch = {10, 19, 10};
      try (GradientPass gradient = GradientPass.over(LOGISTIC, AGENTS, Precision.DOUBLE, x, g);
          MixingPass apart =
              MixingPass.over(Network.ring(AGENTS), Precision.DOUBLE, FEATURES, g, x);
          MixingPass inPlace =
              MixingPass.over(Network.complete(AGENTS), Precision.DOUBLE, FEATURES, x, x)) {
        AllocationTest.assertSettlesAtZeroBytes(
            () -> {
              gradient.apply();
              gradient.apply(1, 5, 50, batch);
              apart.apply();
              inPlace.apply();
            },
            500);
      }
    }
  }

  @Test
  void misuseIsRefused() {
    MemorySegment x = matrix(Arena.ofAuto());
    MemorySegment g = matrix(Arena.ofAuto());
    Network ring = Network.ring(AGENTS);
    assertRefused("must take", () -> MixingPass.over(ring, Precision.FLOAT, FEATURES, x, g));
    assertRefused(
        "writable", () -> MixingPass.over(ring, Precision.DOUBLE, FEATURES, x, g.asReadOnly()));
    assertRefused(
        "lie apart",
        () -> MixingPass.over(ring, Precision.DOUBLE, 1, x.asSlice(0, 32), x.asSlice(8, 32)));
    assertRefused(
        "fixed network",
        () -> MixingPass.over(ring.alternating(2), Precision.DOUBLE, FEATURES, x, g));
    assertRefused("overlap", () -> GradientPass.over(LOGISTIC, AGENTS, Precision.DOUBLE, x, x));
    assertRefused(
        "host's own",
        () -> GradientPass.over(Objective.external(FEATURES), AGENTS, Precision.DOUBLE, x, g));
    GradientPass pass = GradientPass.over(LOGISTIC, AGENTS, Precision.DOUBLE, x.asReadOnly(), g);
    assertRefused("agent from 0 to 3", () -> pass.apply(AGENTS, 0, 1, null));
    assertRefused("[3, 71)", () -> pass.apply(0, 3, FEATURES + 1, null));
    assertRefused("agent 0's own rows", () -> pass.apply(0, 0, 1, new int[] {10}));
    assertRefused("one or more", () -> pass.apply(0, 0, 1, new int[0]));
    pass.close();
    assertThrows(IllegalStateException.class, pass::apply);
  }

  @Test
  @SuppressWarnings("MustBeClosedChecker")
  void aConfinedArenaIsStillCheckedAtEveryCall() {
    MemorySegment g = matrix(Arena.ofAuto());
    Network ring = Network.ring(AGENTS);
    Arena arena = Arena.ofConfined();
    MemorySegment y = matrix(arena);
    try (MixingPass mixing = MixingPass.over(ring, Precision.DOUBLE, FEATURES, g, y);
        TrackingPass tracking =
            TrackingPass.over(ring, Precision.DOUBLE, FEATURES, matrix(Arena.ofAuto()), y)) {
      List<Runnable> calls = List.of(mixing::apply, () -> tracking.apply(g, g, 0.1));
      for (Runnable call : calls) {
        call.run();
        Throwable fromAnother =
            assertThrows(
                CompletionException.class,
                CompletableFuture.runAsync(call, task -> new Thread(task).start())::join);
        assertInstanceOf(WrongThreadException.class, fromAnother.getCause());
      }
      arena.close();
      calls.forEach(call -> assertThrows(IllegalStateException.class, call::run));
    }
  }

  @Test
  void aPointThatIsNotFiniteThrowsAndThePassGoesOn() {
    MemorySegment x = matrix(Arena.ofAuto());
    MemorySegment g = matrix(Arena.ofAuto());
    try (GradientPass pass = GradientPass.over(LOGISTIC, AGENTS, Precision.DOUBLE, x, g)) {
      pass.apply();
      double[] before = g.toArray(ValueLayout.JAVA_DOUBLE);
      x.set(ValueLayout.JAVA_DOUBLE, 0, Double.NaN);
      assertThrows(ArithmeticException.class, pass::apply);
      x.copyFrom(matrix(Arena.ofAuto()));
      pass.apply();
      assertArrayEquals(before, g.toArray(ValueLayout.JAVA_DOUBLE));
    }
  }
}
