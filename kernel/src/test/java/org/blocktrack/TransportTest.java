package org.blocktrack;

import static org.blocktrack.Problems.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Phaser;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.internal.simd.WarmUp;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class TransportTest {
  private static final int AGENTS = 5;
  private static final int ROWS_AN_AGENT = 4;
  private static final int LABEL_BYTES = 4;
  private static final double[][] ROWS = Problems.rows(AGENTS * ROWS_AN_AGENT, 37, 0.5);
  private static final Duration PATIENT = Duration.ofMinutes(1);
  private static final Network RING = Network.ring(AGENTS);

  @TempDir Path folder;

  private static SolverBuilder holding(int first, int end, Network network) {
    double[][] rows = Arrays.copyOfRange(ROWS, first * ROWS_AN_AGENT, end * ROWS_AN_AGENT);
    return Solver.builder(
            Objective.logistic(Problems.samples(Arena.ofAuto(), rows, Storage.FLOAT, false), 0.1),
            network)
        .engine(Engine.EAGER)
        .start(agent -> new Random(agent).doubles(37).toArray());
  }

  private static int firstAgent(int rank, Transport end) {
    return rank * AGENTS / end.size();
  }

  private static SolverBuilder over(Transport end, Network network, Duration timeout) {
    return holding(firstAgent(end.rank(), end), firstAgent(end.rank() + 1, end), network)
        .transport(end, timeout);
  }

  private static String state(Solver solver, int first, int end) {
    return IntStream.range(first, end)
        .mapToObj(agent -> Arrays.toString(solver.x(agent)) + Arrays.toString(solver.y(agent)))
        .collect(Collectors.joining());
  }

  /** With a given step, and every kind of bad link that the method bears if that is wanted. */
  private static UnaryOperator<SolverBuilder> settings(Method method, boolean badLinks) {
    Definition definition = method.definition();
    return builder -> {
      if (definition.takes(Feature.STEPS)) {
        builder.steps(Steps.constant(0.1));
      }
      if (definition.takes(Feature.DAMPING)) {
        builder.damping(5);
      }
      return builder
          .method(method)
          .linkFailures(badLinks && definition.takes(Feature.LINK_FAILURES) ? 0.4 : 0)
          .messageLoss(badLinks && definition.takes(Feature.MESSAGE_LOSS) ? 0.3 : 0);
    };
  }

  private static void assertBitsOfOneProcess(
      Network network, int ranks, int iterations, UnaryOperator<SolverBuilder> settings) {
    try (Solver whole = settings.apply(holding(0, AGENTS, network)).build()) {
      whole.run(iterations);
      double objective = whole.metrics().objective();
      double bytes = whole.bytesSent();
      List<String> states =
          new Pipes(network, ranks, 100)
              .onEachRank(
                  end -> {
                    try (Solver part = settings.apply(over(end, network, PATIENT)).build()) {
                      part.run(iterations);
                      assertEquals(objective, part.metrics().objective(), 1e-12);
                      // Ranks may count in any order.
                      List<Double> counts =
                          end.rank() == 0
                              ? List.of(part.numbersSent(), part.bytesSent())
                              : List.of(part.bytesSent(), part.numbersSent()).reversed();
                      assertEquals(bytes, counts.getLast());
                      return state(
                          part, firstAgent(end.rank(), end), firstAgent(end.rank() + 1, end));
                    }
                  });
      assertEquals(state(whole, 0, AGENTS), String.join("", states));
    }
  }

  static Stream<Method> methods() {
    return Stream.of(Method.values())
        .filter(method -> method != Method.AUTO && method.definition().takes(Feature.MPI));
  }

  @ParameterizedTest
  @MethodSource("methods")
  void ranksMakeTheBitsOfOneProcessFromMessagesBetweenNeighbours(Method method) {
    for (Network network :
        List.of(
            RING, Network.complete(AGENTS), Network.directedRing(AGENTS), RING.alternating(2))) {
      if (method.definition().networks().objection(network.topology()).isEmpty()) {
        assertBitsOfOneProcess(network, AGENTS, 8, settings(method, false));
      }
    }
    assertBitsOfOneProcess(RING, AGENTS, 8, settings(method, true));
    assertBitsOfOneProcess(Network.star(AGENTS), 2, 8, settings(method, true));
  }

  @Test
  void everyCompressionCrossesTheWireWhole() {
    for (Precision precision : Precision.values()) {
      for (Compression compression :
          List.of(Compression.top(5), Compression.random(37), Compression.quantize(3))) {
        assertBitsOfOneProcess(
            RING,
            3,
            8,
            builder ->
                settings(Method.BEER, false)
                    .apply(builder)
                    .compression(compression)
                    .precision(precision));
      }
    }
  }

  /** The bytes and messages of a whole run, and the bytes that the solver counted. */
  private static double[] traffic(
      Network network, UnaryOperator<SolverBuilder> settings, int iterations) {
    Pipes pipes = new Pipes(network, AGENTS, 1000);
    double counted =
        pipes
            .onEachRank(
                end -> {
                  try (Solver part = settings.apply(over(end, network, PATIENT)).build()) {
                    IntStream.range(0, iterations).forEach(_ -> part.step());
                    return part.bytesSent();
                  }
                })
            .getFirst();
    return new double[] {(double) pipes.bytes.get(), (double) pipes.messages.get(), counted};
  }

  @ParameterizedTest
  @MethodSource("methods")
  @Tag("slow")
  void theBytesThatAreCountedAreTheBytesThatTravel(Method method) {
    for (boolean badLinks : List.of(false, true)) {
      double[] brief = traffic(RING, settings(method, badLinks), 2);
      double[] longer = traffic(RING, settings(method, badLinks), 42);
      double messages = longer[1] - brief[1];
      // Push-sum counts a weight with each pair of blocks, which the ranks work out instead.
      double weights = method.definition().sendsBlocks() ? messages / 2 * Double.BYTES : 0;
      assertTrue(messages > 0);
      assertEquals(longer[2] - brief[2] - weights, longer[0] - brief[0] - LABEL_BYTES * messages);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"BEER", "R_FAST", "ADMM"})
  void ranksResumeToTheSameBits(Method method) {
    Path path = folder.resolve("run");
    new Pipes(RING, 3, 100)
        .onEachRank(
            end -> {
              SolverBuilder builder = settings(method, true).apply(over(end, RING, PATIENT));
              int agent = firstAgent(end.rank(), end);
              double[] unbroken;
              try (Solver solver = builder.build()) {
                solver.run(5);
                solver.save(path);
                solver.run(5);
                unbroken = solver.x(agent);
              }
              try (Solver solver = builder.resume(path).build()) {
                solver.run(5);
                assertArrayEquals(unbroken, solver.x(agent));
              }
              return agent;
            });
  }

  @Test
  void defaultStepsAndAToleranceNeedOnlyNeighboursToo() {
    Network path = Network.path(AGENTS);
    List<Stop> stops =
        new Pipes(path, AGENTS, 100)
            .onEachRank(
                end -> {
                  try (Solver part = over(end, path, PATIENT).method(Method.AUTO).build()) {
                    return part.run(10_000, 1e-9).stop();
                  }
                });
    assertEquals(Collections.nCopies(AGENTS, Stop.CONVERGED), stops);
  }

  @Test
  @Tag("slow")
  void quadraticsWithDefaultStepsMakeTheBitsOfOneProcess() {
    double[][] table = Problems.rows(AGENTS * 200, 30, 0.7);
    BiFunction<Integer, Integer, Objective> given =
        (first, end) ->
            Objective.quadratic(
                IntStream.range(first, end)
                    .mapToObj(
                        agent ->
                            Problems.samples(
                                Arena.ofAuto(),
                                QuadraticTest.gram(30, 12, agent),
                                Storage.DOUBLE,
                                false))
                    .toList(),
                0);
    BiFunction<Integer, Integer, Objective> formed =
        (first, end) ->
            Objective.squared(
                Problems.samples(
                    Arena.ofAuto(),
                    Arrays.copyOfRange(table, 200 * first, 200 * end),
                    Storage.FLOAT,
                    false),
                0.1);
    for (var objective : List.of(given, formed)) {
      UnaryOperator<SolverBuilder> settings =
          builder -> builder.method(Method.DRBSGT_MEMORY).fullBatch();
      try (Solver whole =
          settings.apply(Solver.builder(objective.apply(0, AGENTS), RING)).build()) {
        assertEquals(Stop.CONVERGED, whole.run(100_000, 1e-3).stop());
        List<String> states =
            new Pipes(RING, 3, 1000)
                .onEachRank(
                    end -> {
                      int first = firstAgent(end.rank(), end);
                      int last = firstAgent(end.rank() + 1, end);
                      try (Solver part =
                          settings
                              .apply(Solver.builder(objective.apply(first, last), RING))
                              .transport(end, PATIENT)
                              .build()) {
                        assertEquals(Stop.CONVERGED, part.run(100_000, 1e-3).stop());
                        assertTrue(part.usesQuadraticForm());
                        return state(part, first, last);
                      }
                    });
        assertEquals(state(whole, 0, AGENTS), String.join("", states));
      }
    }
  }

  @Test
  void aRankThatStallsGivesEveryOtherAnError() {
    Duration timeout = Duration.ofMillis(500);
    CountDownLatch failed = new CountDownLatch(AGENTS - 1);
    // Loads the classes, which could take longer than that.
    assertBitsOfOneProcess(RING, AGENTS, 1, settings(Method.DSGT, false));
    List<String> messages =
        new Pipes(RING, AGENTS, 1000)
            .onEachRank(
                end -> {
                  try (Solver part =
                      settings(Method.DSGT, false).apply(over(end, RING, timeout)).build()) {
                    if (end.rank() == 0) {
                      assertDoesNotThrow(() -> failed.await());
                      return "";
                    }
                    String message =
                        assertThrows(
                                UncheckedIOException.class,
                                () -> IntStream.range(0, 99).forEach(_ -> part.step()))
                            .getMessage();
                    assertThrows(IllegalStateException.class, part::step);
                    return message;
                  } finally {
                    failed.countDown();
                  }
                });
    assertTrue(
        messages.get(1).startsWith("Rank 1 lost rank 0 (nothing moved for 500 ms)"),
        messages.get(1));
  }

  @Test
  void aTransportsErrorNamesThePeer() {
    Transport dead =
        new Transport() {
          @Override
          public int rank() {
            return 0;
          }

          @Override
          public int size() {
            return 2;
          }

          @Override
          public void send(int peer, ByteBuffer message) {}

          @Override
          public void receive(int peer, ByteBuffer message) throws IOException {
            throw new IOException("Connection reset");
          }
        };
    String message =
        assertThrows(UncheckedIOException.class, over(dead, RING, PATIENT)::build).getMessage();
    assertTrue(message.startsWith("Rank 0 lost rank 1 (Connection reset)"), message);
    assertRefused("timeout must be positive", () -> over(dead, RING, Duration.ZERO));
    assertRefused("2 ranks for 1 agents", over(dead, Network.ring(1), PATIENT)::build);
  }

  @Test
  @Tag("slow")
  void ranksThatMakeDifferentCallsAreRefused() {
    List<String> messages =
        new Pipes(RING, 2, 10_000)
            .onEachRank(
                end -> {
                  try (Solver part =
                      settings(Method.DSGT, false)
                          .apply(over(end, RING, Duration.ofSeconds(3)))
                          .build()) {
                    if (end.rank() == 0) {
                      part.mean();
                    }
                    IntStream.range(0, 3).forEach(_ -> part.step());
                    return "";
                  } catch (IllegalStateException | UncheckedIOException e) {
                    return e.getMessage();
                  }
                });
    assertTrue(messages.getFirst().contains("make the same calls"), messages.getFirst());
  }

  @ParameterizedTest
  @EnumSource(names = {"DRBSGT", "BEER", "ADMM", "ATC"})
  @Tag("slow")
  void stepsAllocateNothing(Method method) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long deadline = System.nanoTime() + PATIENT.toNanos();
    long[] bytes = {Long.MAX_VALUE, Long.MAX_VALUE};
    Phaser windows =
        new Phaser(2) {
          @Override
          protected boolean onAdvance(int phase, int parties) {
            return (bytes[0] == 0 && bytes[1] == 0) || System.nanoTime() > deadline;
          }
        };
    new Pipes(RING, 2, 100_000)
        .onEachRank(
            end -> {
              try (Solver part =
                  settings(method, true)
                      .apply(over(end, RING, PATIENT))
                      .precision(Precision.FLOAT)
                      .build()) {
                do {
                  long before = threads.getCurrentThreadAllocatedBytes();
                  for (int step = 0; step < 1100; step++) {
                    part.step();
                  }
                  bytes[end.rank()] = threads.getCurrentThreadAllocatedBytes() - before;
                  WarmUp.finish();
                  windows.arriveAndAwaitAdvance();
                } while (!windows.isTerminated());
                return end;
              }
            });
    assertArrayEquals(new long[2], bytes);
  }
}
