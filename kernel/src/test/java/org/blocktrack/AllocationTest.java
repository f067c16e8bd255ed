package org.blocktrack;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import java.lang.foreign.Arena;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.blocktrack.internal.simd.WarmUp;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class AllocationTest {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  /** Only a bound on how long a hopeless case may run; the JIT needs a few seconds. */
  private static final long PATIENCE_NANOS = TimeUnit.MINUTES.toNanos(2);

  private static final Objective DENSE = Problems.logistic(60, 70);

  /** Long enough to include the periodic work of a float run. */
  private static final int WINDOW = 1100;

  static void assertSettlesAtZeroBytes(Runnable step, int window) {
    for (int i = 0; i < window; i++) {
      step.run();
    }
    assertEquals(List.of(), WarmUp.finish(), "These vector loops were never compiled.");

    long deadline = System.nanoTime() + PATIENCE_NANOS;
    long bytes;
    do {
      long[] ids =
          Thread.getAllStackTraces().keySet().stream()
              .filter(thread -> thread.getName().startsWith("blocktrack-"))
              .mapToLong(Thread::threadId)
              .toArray();
      long workers = Arrays.stream(THREADS.getThreadAllocatedBytes(ids)).sum();
      long before = THREADS.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < window; i++) {
        step.run();
      }
      bytes = THREADS.getCurrentThreadAllocatedBytes() - before;
      bytes += Arrays.stream(THREADS.getThreadAllocatedBytes(ids)).sum() - workers;
    } while (bytes > 0 && System.nanoTime() < deadline);
    assertEquals(0, bytes, "Bytes in " + window + " steps");
  }

  private static void assertSettlesAtZeroBytes(SolverBuilder builder) {
    try (Solver solver = builder.build()) {
      solver.step();
      assertSettlesAtZeroBytes(solver::step, WINDOW);
    }
  }

  @ParameterizedTest
  @EnumSource
  void everyMethod(Method method) {
    for (Precision precision : Precision.values()) {
      assertSettlesAtZeroBytes(
          Solver.builder(DENSE, Network.ring(5)).method(method).precision(precision));
    }
  }

  @ParameterizedTest
  @EnumSource
  @Tag("slow")
  void everyStorageOnTheCompleteGraph(Storage storage) {
    Samples samples = Problems.samples(Arena.ofAuto(), Problems.rows(60, 70, 0.5), storage, false);
    for (Precision precision : Precision.values()) {
      assertSettlesAtZeroBytes(
          Solver.builder(Objective.squared(samples, 0.1), Network.complete(4))
              .precision(precision));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"EAGER", "DEFERRED"})
  void sparseRowsAndHostCallbacks(Engine engine) {
    Objective host = Objective.of(300, Problems::separableGradient).withCurvature(1, 3);
    for (Objective objective : List.of(Problems.sparseLogistic(60, 300, 0.05), host)) {
      assertSettlesAtZeroBytes(
          Solver.builder(objective, Network.ring(5)).engine(engine).precision(Precision.FLOAT));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"DRBSGT", "AUTO"})
  @Tag("slow")
  void softmaxAndAProximalTerm(Method method) {
    for (boolean sparse : List.of(false, true)) {
      Objective softmax = Problems.softmax(60, 70, sparse ? 9 : 7, Storage.UNSIGNED_BYTE, sparse);
      assertSettlesAtZeroBytes(
          Solver.builder(method == Method.AUTO ? softmax.withL1(0.01) : softmax, Network.ring(3))
              .method(method)
              .batch(5));
    }
  }

  @ParameterizedTest
  @EnumSource
  @Tag("slow")
  void softmaxInEveryStorage(Storage storage) {
    for (Precision precision : Precision.values()) {
      for (int features : List.of(5, 70)) {
        assertSettlesAtZeroBytes(
            Solver.builder(Problems.softmax(60, features, 7, storage, false), Network.ring(3))
                .method(Method.S_DIGING)
                .batch(5)
                .precision(precision));
      }
    }
  }

  @Test
  @Tag("slow")
  void quadratics() {
    assertSettlesAtZeroBytes(
        Solver.builder(QuadraticTest.ridge(900, 70, false), Network.ring(4))
            .fullBatch()
            .precision(Precision.FLOAT));
    assertSettlesAtZeroBytes(
        Solver.builder(
                QuadraticTest.unlike(30, true)
                    .withNoise(request -> request.set(request.from(), 1e-3)),
                Network.ring(4))
            .engine(Engine.DEFERRED));
  }

  @Test
  void theOtherLosses() {
    Samples samples =
        Problems.samples(Arena.ofAuto(), Problems.rows(60, 70, 0.5), Storage.FLOAT, false);
    for (Objective objective :
        List.of(
            Objective.huber(samples, 1, 0.1),
            Objective.squaredHinge(samples, 0.1),
            Problems.hostsLogistic(samples, 0.1))) {
      assertSettlesAtZeroBytes(
          Solver.builder(objective.withBalancedClasses(), Network.ring(3)).method(Method.AUTO));
    }
  }

  /** The tiles are past C2's budget, so they depend on how it inlines what comes later. */
  static final class UnprofiledSoftmax {
    public static void main(String[] args) {
      for (Precision precision : Precision.values()) {
        assertSettlesAtZeroBytes(
            Solver.builder(
                    Problems.softmax(60, 70, 7, Storage.UNSIGNED_BYTE, false).withL1(0.01),
                    Network.ring(3))
                .method(Method.NIDS)
                .precision(precision));
      }
    }
  }

  private static String runWith(String flag, Class<?> main) throws Exception {
    return Jvm.run(main.getName(), Stream.concat(Jvm.SIMD.stream(), Stream.of(flag)).toList());
  }

  @ParameterizedTest
  @ValueSource(strings = {"-XX:TypeProfileWidth=0", "-XX:MaxVectorSize=32", "-XX:MaxVectorSize=16"})
  @Tag("slow")
  void softmaxInOtherJvms(String flag) throws Exception {
    assertFalse(runWith(flag, UnprofiledSoftmax.class).contains("Exception"));
  }

  /** Whether C2 inlines one of our methods depends on timing, so no object may rely on it. */
  @ParameterizedTest
  @ValueSource(classes = {Unprofiled.class, UnprofiledSoftmax.class})
  @Tag("slow")
  void withoutInliningTheKernelsOwnMethods(Class<?> main) throws Exception {
    assertFalse(
        runWith("-XX:CompileCommand=dontinline,org.blocktrack.internal.simd.*::*", main)
            .contains("Exception"));
  }

  static final class Unprofiled {
    public static void main(String[] args) {
      for (Precision precision : Precision.values()) {
        assertSettlesAtZeroBytes(Solver.builder(DENSE, Network.ring(5)).precision(precision));
      }
    }
  }

  /** Steps until the warm-up has come and gone. */
  static final class OneThread {
    public static void main(String[] args) {
      // Direct memory starts a thread of the JDK's own.
      Objects.requireNonNull(DENSE);
      long threads = THREADS.getTotalStartedThreadCount();
      try (Solver solver = Solver.builder(DENSE, Network.ring(5)).build()) {
        for (boolean begun = false; !begun || WarmUp.running(); begun |= WarmUp.running()) {
          solver.step();
        }
        assertEquals(threads, THREADS.getTotalStartedThreadCount());
        assertSettlesAtZeroBytes(solver::step, WINDOW);
      }
      System.out.println("handed over");
    }
  }

  @Test
  @Tag("slow")
  void theWarmUpStartsNoThreadUnlessAsked() throws Exception {
    assertTrue(
        runWith("-XX:-UseDynamicNumberOfCompilerThreads", OneThread.class).contains("handed over"));
  }

  /** A busy JIT compiles some methods before their callees have a profile. */
  @Test
  @Tag("slow")
  void withoutTypeProfiles() throws Exception {
    assertFalse(runWith("-XX:TypeProfileWidth=0", Unprofiled.class).contains("Exception"));
  }

  static final class EveryStorage {
    public static void main(String[] args) {
      Stream.of(Storage.values()).forEach(new AllocationTest()::everyStorageOnTheCompleteGraph);
    }
  }

  /** A profile with room for one class overflows, as in a host that has vectors of its own. */
  @ParameterizedTest
  @ValueSource(classes = {EveryStorage.class, UnprofiledSoftmax.class})
  @Tag("slow")
  void withCrowdedTypeProfiles(Class<?> main) throws Exception {
    assertFalse(runWith("-XX:TypeProfileWidth=1", main).contains("Exception"));
  }

  @ParameterizedTest
  @EnumSource(names = {"DRBSGT", "ACC_VR"})
  void chebyshevMixingAndScaling(Method method) {
    Objective objective =
        Problems.inUnits(300, 0.1, DoubleStream.iterate(1, unit -> 1.5 * unit).limit(19).toArray());
    assertSettlesAtZeroBytes(
        Solver.builder(objective, Network.ring(9)).method(method).chebyshev(3));
  }

  @Test
  void twoThreads() {
    try (Solver solver =
        Solver.builder(Problems.logistic(60, 700), Network.ring(5)).threads(2).build()) {
      assertEquals(2, solver.threads());
      solver.step();
      assertSettlesAtZeroBytes(solver::step, 200);
    }
  }

  @Test
  void theHostsOwnLoop() {
    try (Solver solver =
        Solver.builder(Objective.external(70).withCurvature(1, 3), Network.ring(5)).build()) {
      assertSettlesAtZeroBytes(
          () -> {
            List<GradientRequest> requests = solver.ask();
            for (int i = 0; i < requests.size(); i++) {
              Problems.separableGradient(requests.get(i));
            }
            solver.tell();
          },
          WINDOW);
    }
  }
}
