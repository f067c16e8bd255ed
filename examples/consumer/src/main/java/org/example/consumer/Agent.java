package org.example.consumer;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.Engine;
import org.blocktrack.Network;
import org.blocktrack.Objective;
import org.blocktrack.Samples;
import org.blocktrack.Solver;
import org.blocktrack.SolverBuilder;
import org.blocktrack.Steps;

/**
 * One agent of a ring, as a process. It prints the port on which it listens, reads that of the next
 * agent, and prints its state at the end. Its arguments are its number and the iterations.
 */
public final class Agent {
  static final int AGENTS = 5;
  private static final int FEATURES = 40;
  private static final int ROWS_AN_AGENT = 30;
  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  private Agent() {}

  public static void main(String[] args) throws IOException {
    int agent = Integer.parseInt(args[0]);
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try (ServerSocketChannel server =
        ServerSocketChannel.open().bind(new InetSocketAddress(loopback, 0))) {
      IO.println(server.socket().getLocalPort());
      try (SocketChannel next =
              SocketChannel.open(new InetSocketAddress(loopback, Integer.parseInt(IO.readln())));
          SocketChannel previous = server.accept()) {
        var sockets = Map.of((agent + 1) % AGENTS, next, (agent + AGENTS - 1) % AGENTS, previous);
        try (Solver solver =
            holding(agent, agent + 1)
                .transport(SocketTransport.over(agent, AGENTS, sockets), TIMEOUT)
                .build()) {
          solver.run(Long.parseLong(args[1]));
          IO.println(state(solver, agent));
        }
      }
    }
  }

  /** DRBSGT on the rows of these agents alone. */
  static SolverBuilder holding(int firstAgent, int endAgent) {
    double[][] rows =
        IntStream.range(firstAgent * ROWS_AN_AGENT, endAgent * ROWS_AN_AGENT)
            .mapToObj(row -> new SplittableRandom(row).doubles(FEATURES, -1, 1).toArray())
            .toArray(double[][]::new);
    double[] labels = Stream.of(rows).mapToDouble(row -> row[0] > row[1] ? 1 : -1).toArray();
    return Solver.builder(
            Objective.logistic(Samples.dense(rows, labels), 0.1), Network.ring(AGENTS))
        .engine(Engine.EAGER)
        .batch(8)
        .steps(Steps.diminishing(100, 100));
  }

  /** Doubles print in full, so equal text means equal bits. */
  static String state(Solver solver, int agent) {
    return Arrays.toString(solver.x(agent)) + Arrays.toString(solver.y(agent));
  }
}
