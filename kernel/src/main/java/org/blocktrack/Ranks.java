package org.blocktrack;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.exchange.SingleProcess;
import org.blocktrack.internal.exchange.Wire;
import org.blocktrack.internal.exchange.WireExchange;
import org.blocktrack.internal.graph.Edges;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.graph.SpanningTree;
import org.blocktrack.internal.graph.Topology;
import org.blocktrack.internal.graph.Weighting;
import org.blocktrack.internal.solver.Refusals;
import org.jspecify.annotations.Nullable;

/**
 * The processes of a run, whether MPI or a {@link Transport} joins them, so that a program can
 * agree on its set-up in one way. Rank r of R holds agents ⌊rm/R⌋ up to ⌊(r + 1)m/R⌋. Every rank
 * must make the same calls to {@link #allGather} and {@link #sum}, on the thread that uses its
 * solver.
 */
public final class Ranks {
  /** More are summed on their way, so that no rank holds every other's. */
  private static final int GATHERED_NUMBERS = 4096;

  private final Exchange exchange;

  /** Null if every rank can reach every other. */
  private final @Nullable Network network;

  Ranks(Exchange exchange, @Nullable Network network) {
    this.exchange = exchange;
    this.network = network;
  }

  /** {@return this process alone} */
  public static Ranks alone() {
    return new Ranks(SingleProcess.INSTANCE, null);
  }

  /**
   * {@return the ranks that the host's own messaging joins} Any call that needs a peer throws
   * {@link java.io.UncheckedIOException} if the transport does, or if nothing moves for the
   * timeout.
   *
   * @param transport this process's end, which is not closed
   * @param timeout longer than any rank may take between two of its calls
   * @param network only ranks whose agents it links speak to each other
   */
  public static Ranks over(Transport transport, Duration timeout, Network network) {
    return new Ranks(join(wire(transport, timeout), timeout, network.topology()), network);
  }

  static Wire wire(Transport transport, Duration timeout) {
    Require.that(timeout.isPositive(), "The timeout must be positive, not " + timeout + ".");
    return new Wire(
        transport.rank(),
        transport.size(),
        transport::send,
        transport::receive,
        transport::await,
        transport.trustsPeers());
  }

  /** {@return this process's rank, from 0} */
  public int rank() {
    return exchange.rank();
  }

  /** {@return the number of ranks} */
  public int size() {
    return exchange.size();
  }

  /**
   * {@return the first agent that this rank holds}
   *
   * @param agents m
   */
  public int firstAgent(int agents) {
    Require.atLeast(1, agents, "The number of agents");
    return exchange.firstAgent(rank(), agents);
  }

  /**
   * {@return one past the last agent that this rank holds}
   *
   * @param agents m
   */
  public int endAgent(int agents) {
    return firstAgent(agents) + exchange.localAgents(agents);
  }

  /**
   * {@return all ranks' messages, in rank order}
   *
   * @param own this rank's message, which should be small
   */
  public List<byte[]> allGather(byte[] own) {
    return exchange.allGather(own);
  }

  /**
   * {@return the sums over the ranks, element by element} They have the same bits on every rank. Up
   * to 4,096 of them are added in rank order.
   *
   * @param own as many numbers on every rank
   */
  public double[] sum(double... own) {
    if (own.length > GATHERED_NUMBERS) {
      return exchange.sum(own);
    }
    double[] sums = new double[own.length];
    for (double[] part : exchange.gatherEach(own)) {
      Arrays.setAll(sums, k -> sums[k] + part[k]);
    }
    return sums;
  }

  Exchange exchangeFor(Network solvers) {
    Require.that(
        network == null || network.equals(solvers),
        "These ranks were joined for another network. Give the solver the same object.");
    return exchange;
  }

  /** Two ranks speak only if a link joins their agents, either way and in any round. */
  static Exchange join(Wire wire, Duration patience, Topology network) {
    if (wire.size() == 1) {
      return SingleProcess.INSTANCE;
    }
    int agents = network.agents();
    Refusals.requireEnoughAgents(agents, wire.size());
    int[][] neighbours =
        network.rounds().stream()
            .flatMap(links -> Stream.of(Edges.of(links, false)))
            .map(
                arc ->
                    Arrays.stream(arc)
                        .map(agent -> Exchange.rankOf(agent, agents, wire.size()))
                        .toArray())
            .toArray(int[][]::new);
    Links links = Weighting.metropolis(wire.size(), neighbours);
    return new WireExchange(
        wire,
        patience,
        SpanningTree.toRoot(List.of(links)).parents(),
        Edges.listeners(links, links.pull()));
  }
}
