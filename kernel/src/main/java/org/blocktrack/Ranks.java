package org.blocktrack;

import java.time.Duration;
import java.util.List;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.exchange.SingleProcess;
import org.blocktrack.internal.exchange.Wire;
import org.blocktrack.internal.solver.Peers;

/**
 * The processes of a run, whether MPI or a {@link Transport} joins them, so that a program can
 * agree on its set-up in one way. Rank r of R holds agents ⌊rm/R⌋ up to ⌊(r + 1)m/R⌋. Every rank
 * must make the same calls to {@link #allGather} and {@link #sum}, on the thread that uses its
 * solver.
 */
public final class Ranks {
  private final Exchange exchange;

  Ranks(Exchange exchange) {
    this.exchange = exchange;
  }

  /** {@return this process alone} */
  public static Ranks alone() {
    return new Ranks(SingleProcess.INSTANCE);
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
    return new Ranks(Peers.over(wire(transport, timeout), timeout, network.topology()));
  }

  static Wire wire(Transport transport, Duration timeout) {
    Require.that(timeout.isPositive(), "The timeout must be positive, not " + timeout + ".");
    return new Wire(transport.rank(), transport.size(), transport::send, transport::receive);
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
    return exchange.firstAgent(rank(), agents);
  }

  /**
   * {@return one past the last agent that this rank holds}
   *
   * @param agents m
   */
  public int endAgent(int agents) {
    return exchange.firstAgent(rank() + 1, agents);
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
   * {@return the sums over the ranks, element by element}
   *
   * @param own as many numbers on every rank
   */
  public double[] sum(double... own) {
    return exchange.sum(own);
  }

  Exchange exchange() {
    return exchange;
  }
}
