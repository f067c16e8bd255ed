package org.blocktrack;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Misuse throws and never hangs. */
@Timeout(value = 2, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MisuseTest {
  private final AtomicReference<Solver> built = new AtomicReference<>();
  private final AtomicReference<MemorySegment> lent = new AtomicReference<>();

  /** A solver whose callback does something to it, once it has been built. */
  private Solver calling(Consumer<Solver> misuse, int threads) {
    BlockGradient gradient =
        request -> {
          lent.set(request.gradient());
          Optional.ofNullable(built.get()).ifPresent(misuse);
        };
    built.set(null);
    built.set(
        Solver.builder(Objective.of(1, gradient), Network.ring(8))
            .steps(Steps.constant(0.1))
            .threads(threads)
            .build());
    return built.get();
  }

  private static void assertMisuse(String words, Executable action) {
    String message = assertThrows(IllegalStateException.class, action).getMessage();
    assertTrue(message.contains(words), message);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aCallbackMayNotUseItsSolver(int threads) {
    for (Consumer<Solver> use :
        List.<Consumer<Solver>>of(
            Solver::step, Solver::mean, Solver::metrics, s -> s.run(1), s -> s.x(0))) {
      try (Solver solver = calling(use, threads)) {
        assertMisuse("in the middle of another call", () -> solver.run(Long.MAX_VALUE));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void closingFromACallbackEndsTheRunAndFreesAll(int threads) {
    Solver solver = calling(Solver::close, threads);
    assertMisuse("closed in the middle", () -> solver.run(Long.MAX_VALUE));
    assertFalse(lent.get().scope().isAlive());
    assertMisuse("is closed", solver::step);
  }

  @Test
  void anotherThreadMayCloseButNotRead() throws InterruptedException {
    CountDownLatch started = new CountDownLatch(1);
    Solver solver = calling(_ -> started.countDown(), 2);
    FutureTask<Outcome> run = new FutureTask<>(() -> solver.run(Long.MAX_VALUE));
    Thread.ofPlatform().daemon().start(run);
    started.await();
    assertMisuse("in the middle of another call", solver::mean);
    solver.close();
    Throwable cause = assertThrows(ExecutionException.class, run::get).getCause();
    assertTrue(cause.getMessage().contains("closed in the middle"), cause.getMessage());
    assertFalse(lent.get().scope().isAlive());
  }

  @Test
  void anObserverMayReadOnAnyThreadButNotIterate() {
    try (Solver solver = calling(_ -> {}, 1)) {
      for (Runnable use : List.<Runnable>of(solver::step, () -> solver.run(1))) {
        assertMisuse(
            "A run is under way",
            () ->
                solver.run(
                    100,
                    0,
                    _ -> {
                      use.run();
                      return 1;
                    }));
      }
      solver.run(5, 0, _ -> CompletableFuture.supplyAsync(solver::mean).join().length);
      assertEquals(5, solver.iteration());
      assertEquals(
          0, IntStream.range(0, 4000).parallel().mapToDouble(k -> solver.x(k % 8)[0]).sum());
    }
  }

  @Test
  void theExactObjectiveMayNotStep() {
    Objective host =
        Objective.of(1, _ -> {})
            .withCurvature(1, 1)
            .withExact(
                (_, _, _) -> {
                  built.get().step();
                  return 0;
                });
    try (Solver solver = Solver.builder(host, Network.ring(3)).build()) {
      built.set(solver);
      assertMisuse("in the middle of another call", () -> solver.run(Long.MAX_VALUE, 1e-3));
    }
  }

  @Test
  void thereIsNoThreadWithoutWork() {
    try (Solver solver = calling(_ -> {}, 200)) {
      assertEquals(8, solver.threads());
    }
  }

  @Test
  void anInterruptedWorkerStillSleeps() throws InterruptedException {
    Problems.letWorkersStart();
    try (Solver solver = calling(_ -> {}, 2)) {
      solver.run(10);
      Thread worker =
          Thread.getAllStackTraces().keySet().stream()
              .filter(thread -> thread.getName().equals("blocktrack-1"))
              .findAny()
              .orElseThrow();
      worker.interrupt();
      while (worker.isInterrupted() || worker.getState() != Thread.State.WAITING) {
        Thread.sleep(5);
      }
      assertEquals(Stop.BUDGET, solver.run(10).stop());
    }
  }

  @Test
  void badArgumentsAreRefusedWhereTheyAreGiven() {
    assertThrows(NullPointerException.class, () -> Objective.external(1).withExact(null));
    assertThrows(NullPointerException.class, () -> Steps.of(null));
    Problems.assertRefused("first step", () -> Steps.diminishing(1e200, 1e-200));
    Samples samples = Samples.dense(new double[][] {{-1e200}}, new double[1]);
    Problems.assertRefused("infinite", () -> samples.scaled(1e200));
    Problems.assertRefused("infinite", () -> samples.scaled(1e100).scaled(1e100));
    Problems.assertRefused("features 0", () -> samples.scaled(1e-200).scaled(1e-200));
    try (Solver solver = Solver.builder(Problems.logistic(30, 4), Network.ring(3)).build()) {
      Problems.assertRefused(
          "tolerance is NaN", () -> solver.run(Long.MAX_VALUE, _ -> Double.NaN, _ -> 1000));
    }
  }

  @Test
  void blockSonataChecksEveryStep() {
    try (Solver solver =
        Solver.builder(Problems.logistic(30, 4), Network.ring(3))
            .method(Method.BLOCK_SONATA)
            .steps(Steps.of(k -> k < 5 ? 1 : 2))
            .build()) {
      Problems.assertRefused("a fraction", () -> solver.run(10));
      assertEquals(5, solver.iteration());
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"DRBSGT", "ADMM", "ACC_VR"})
  void weightsThatBarelyMixHaveNoDefaultSteps(Method method) {
    Objective objective =
        Objective.squared(Samples.dense(new double[][] {{1}, {2}}, new double[] {1, 0}), 0.1);
    Network weak = Network.of(new double[][] {{1, 1e-20}, {1e-20, 1}});
    Problems.assertRefused("barely mix", Solver.builder(objective, weak).method(method)::build);
  }

  @Test
  void numbersThatHaveNoAnswerAreRefused() {
    Problems.assertRefused("number of agents", () -> Ranks.alone().endAgent(-3));
    Problems.assertRefused("the label -1", () -> LossFunction.of("poisson").least(-1));
  }
}
