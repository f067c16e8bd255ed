package org.blocktrack.cli.command;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import java.lang.foreign.Arena;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.BlockGradient;
import org.blocktrack.Cluster;
import org.blocktrack.Compression;
import org.blocktrack.Method;
import org.blocktrack.Network;
import org.blocktrack.Objective;
import org.blocktrack.Precision;
import org.blocktrack.Samples;
import org.blocktrack.Solver;
import org.blocktrack.SolverBuilder;
import org.blocktrack.Steps;
import org.blocktrack.internal.exchange.Message;
import org.blocktrack.internal.exchange.MpiExchange;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Definitions;
import org.blocktrack.internal.rule.Feature;

/** Runs on every rank: holds a distributed solver to one that has all agents in this process. */
final class RankProbe {
  private static final int FEATURES = 37;
  private static final int ROWS_AN_AGENT = 6;

  private RankProbe() {}

  public static void main(String[] args) {
    if (args[0].equals("elsewhere")) {
      new MpiExchange();
      CompletableFuture.runAsync(() -> Cluster.run(_ -> {})).exceptionally(RankProbe::exit).join();
    }
    // Stands for a host that has initialised MPI itself, and goes on using it afterwards.
    MpiExchange host = args[0].equals("hosted") ? new MpiExchange() : null;
    Cluster.run(
        switch (args[0]) {
          case "failing" -> RankProbe::fail;
          case "lone mean" -> cluster -> misuse(cluster, 10, cluster.rank() == 0);
          case "unequal runs" -> cluster -> misuse(cluster, 10 + cluster.rank(), true);
          case "mean between steps" -> cluster -> stepAndPause(cluster, true);
          case "slow rank" -> cluster -> stepAndPause(cluster, false);
          case "bad peer" -> _ -> sendToNobody();
          default -> RankProbe::compare;
        });
    if (host != null) {
      assertEquals(host.size(), host.sum(1.0));
      host.close();
    }
  }

  private static Void exit(Throwable failure) {
    System.err.println(failure.getMessage());
    System.exit(1);
    return null;
  }

  private static void misuse(Cluster cluster, int iterations, boolean takesTheMean) {
    try (Solver solver = spread(cluster, Network.ring(5)).build()) {
      solver.run(iterations);
      if (takesTheMean) {
        solver.mean();
      }
    }
  }

  /** Rank 0 either takes the mean alone, or is merely slow. */
  private static void stepAndPause(Cluster cluster, boolean takesTheMean) {
    try (Solver solver = spread(cluster, Network.ring(5)).build()) {
      for (int step = 0; step < 12; step++) {
        solver.step();
        if (cluster.rank() == 0 && step % 6 == 3 && takesTheMean) {
          solver.mean();
        } else if (cluster.rank() == 0 && step % 6 == 3) {
          LockSupport.parkNanos(2_500_000_000L);
        }
      }
      solver.mean();
    }
  }

  private static void sendToNobody() {
    var message = new Message(Arena.ofAuto().allocate(8), 99);
    new MpiExchange().connect(List.of(message), List.of(), Element.DOUBLE).start();
  }

  private static void fail(Cluster cluster) {
    BlockGradient gradient =
        request -> {
          if (request.agent() == 4 && request.x(0) != 0) {
            throw new IllegalStateException("agent 4 lost its sensor");
          }
          request.set(request.from(), 1);
        };
    try (Solver solver =
        Solver.builder(Objective.of(3, gradient).withCurvature(1, 1), Network.ring(5))
            .cluster(cluster)
            .build()) {
      solver.run(Long.MAX_VALUE);
    }
  }

  private static void compare(Cluster cluster) {
    Set<Method> compared = EnumSet.noneOf(Method.class);
    for (int m : new int[] {5, 7}) {
      for (Network network :
          List.of(
              Network.ring(m),
              Network.star(m),
              Network.directedExponential(m),
              Network.ring(m).alternating(2),
              Network.complete(m))) {
        for (Method method : Method.values()) {
          if (compare(cluster, network, method, m == 5 ? Precision.DOUBLE : Precision.FLOAT)) {
            compared.add(method);
          }
        }
      }
    }
    for (Method method : List.of(Method.DRBSGT, Method.NIDS, Method.ACC_VR)) {
      compareSoftmax(cluster, method);
    }
    compareOnBadLinks(cluster);
    if (cluster.size() == 2) {
      assertStepsAllocateNothing(cluster);
    }
    if (cluster.rank() == 0) {
      System.out.println("compared " + compared.size() + " methods on " + cluster.size());
    }
  }

  /** By MPI itself, and by MPI as a transport. */
  private static void compareOnBadLinks(Cluster cluster) {
    Network network = Network.exponential(7);
    int first = cluster.firstAgent(7);
    for (UnaryOperator<SolverBuilder> settings :
        List.<UnaryOperator<SolverBuilder>>of(
            builder -> builder.linkFailures(0.7).steps(Steps.constant(0.2)),
            builder -> builder.method(Method.ADMM).damping(0.1).linkFailures(0.3).messageLoss(0.3),
            builder ->
                builder
                    .method(Method.BEER)
                    .compression(Compression.top(5))
                    .steps(Steps.constant(0.2)))) {
      for (boolean asTransport : List.of(false, true)) {
        SolverBuilder distributed = settings.apply(spread(cluster, network));
        if (asTransport) {
          distributed.transport(cluster.transport(), Duration.ofMinutes(1));
        }
        try (Solver whole = settings.apply(builder(0, 7, network)).build();
            Solver part = distributed.build()) {
          whole.run(20);
          part.run(20);
          assertArrayEquals(whole.x(first), part.x(first));
          assertEquals(whole.bytesSent(), part.bytesSent());
        }
      }
    }
  }

  /** Each agent has one class, and the classes' sizes and the rows' weights differ. */
  private static SolverBuilder softmax(int firstAgent, int endAgent, Method method) {
    int[] numbers = IntStream.range(firstAgent * ROWS_AN_AGENT, endAgent * ROWS_AN_AGENT).toArray();
    double[][] rows =
        IntStream.of(numbers)
            .mapToObj(
                row ->
                    DoubleStream.concat(
                            new SplittableRandom(row).doubles(FEATURES, -1, 1), DoubleStream.of(1))
                        .toArray())
            .toArray(double[][]::new);
    double[] labels =
        IntStream.of(numbers).map(row -> row / ROWS_AN_AGENT / 2).asDoubleStream().toArray();
    Objective objective =
        Objective.softmax(Samples.dense(rows, labels), 3, 0.1)
            .withRowWeights(IntStream.of(numbers).mapToDouble(row -> 0.1 * (row % 7)).toArray())
            .withBalancedClasses()
            .withFreeIntercept()
            .withL1(method == Method.DRBSGT ? 0 : 0.03);
    return Solver.builder(objective, Network.ring(5))
        .method(method)
        .steps(Steps.constant(0.2))
        .batch(3);
  }

  private static void compareSoftmax(Cluster cluster, Method method) {
    int first = cluster.firstAgent(5);
    try (Solver whole = softmax(0, 5, method).build();
        Solver part = softmax(first, cluster.endAgent(5), method).cluster(cluster).build()) {
      whole.run(20);
      part.run(20);
      assertArrayEquals(whole.x(first), part.x(first), method.id());
      assertArrayEquals(whole.mean(), part.mean(), 1e-14);
      assertEquals(whole.metrics().objective(), part.metrics().objective(), 1e-12);
      assertEquals(whole.metrics().gapBound(), part.metrics().gapBound(), 1e-10);
      assertEquals(whole.metrics().accuracy(), part.metrics().accuracy(), 1e-12);
    }
  }

  private static SolverBuilder builder(int firstAgent, int endAgent, Network network) {
    double[][] rows =
        IntStream.range(firstAgent * ROWS_AN_AGENT, endAgent * ROWS_AN_AGENT)
            .mapToObj(row -> new SplittableRandom(row).doubles(FEATURES, -1, 1).toArray())
            .toArray(double[][]::new);
    double[] labels = Stream.of(rows).mapToDouble(row -> Math.signum(row[0] + row[1])).toArray();
    return Solver.builder(Objective.logistic(Samples.dense(rows, labels), 0.1), network)
        .start(agent -> new SplittableRandom(-agent).doubles(FEATURES).toArray());
  }

  private static SolverBuilder spread(Cluster cluster, Network network) {
    return builder(
            cluster.firstAgent(network.agents()), cluster.endAgent(network.agents()), network)
        .cluster(cluster);
  }

  private static boolean compare(
      Cluster cluster, Network network, Method method, Precision precision) {
    int m = network.agents();
    Definition definition = Definitions.of((method == Method.AUTO ? Method.ACC_VR : method).id());
    boolean accelerated =
        m == 7
            && method == Method.AUG_DGM
            && Arrays.deepEquals(network.weights(0), Network.star(m).weights(0));
    UnaryOperator<SolverBuilder> settings =
        builder -> {
          builder.method(method).precision(precision);
          if (accelerated) {
            builder.chebyshev(3);
          }
          if (definition.takes(Feature.MIXING_ROUNDS)) {
            return builder.mixingRounds(2);
          }
          return method == Method.AUTO || !definition.takes(Feature.BATCHES)
              ? builder
              : builder.batch(3);
        };
    SolverBuilder distributed = settings.apply(spread(cluster, network));
    if (cluster.size() > 1 && !definition.takes(Feature.MPI)) {
      assertThrows(IllegalArgumentException.class, distributed::build);
      return false;
    }
    Solver whole;
    try {
      whole = settings.apply(builder(0, m, network)).build();
    } catch (IllegalArgumentException refused) {
      assertTrue(refused.getMessage().contains("cannot use this network"), refused.getMessage());
      return false;
    }
    try (whole;
        Solver part = distributed.build()) {
      // A float run passes the iteration at which the ranks correct the trackers' drift together.
      int iterations = method == Method.DRBSGT && precision == Precision.FLOAT ? 1030 : 6;
      whole.run(iterations);
      part.run(iterations);
      double slack = network.rho() == 0 ? 1e-12 : 0;
      for (int agent = cluster.firstAgent(m); agent < cluster.endAgent(m); agent++) {
        assertArrayEquals(whole.x(agent), part.x(agent), slack, method.id());
        assertArrayEquals(whole.y(agent), part.y(agent), slack, method.id());
      }
      assertEquals(whole.metrics().objective(), part.metrics().objective(), 1e-12);
      assertEquals(whole.metrics().consensus(), part.metrics().consensus(), 1e-12);
      assertEquals(whole.numbersSent(), part.numbersSent());
      assertEquals(whole.rounds(), part.rounds());
    }
    return true;
  }

  private static void assertStepsAllocateNothing(Cluster cluster) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    try (Solver solver = spread(cluster, Network.ring(5)).batch(3).build()) {
      boolean clean = false;
      for (int attempt = 0; attempt < 2000 && !clean; attempt++) {
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int step = 0; step < 1000; step++) {
          solver.step();
        }
        boolean here = threads.getCurrentThreadAllocatedBytes() == before;
        clean =
            cluster.allGather(new byte[here ? 0 : 1]).stream().allMatch(vote -> vote.length == 0);
      }
      assertTrue(clean, "steps still allocate");
    }
  }
}
