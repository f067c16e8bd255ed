package org.blocktrack;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;
import org.blocktrack.internal.exchange.Launcher;
import org.blocktrack.internal.exchange.MpiExchange;
import org.blocktrack.internal.exchange.Wire;

/**
 * The ranks of an MPI job, through Open MPI or MPICH. Rank r of R holds agents ⌊rm/R⌋ up to ⌊(r +
 * 1)m/R⌋. It needs native access to be enabled, and serves only the thread that runs the job.
 */
public final class Cluster {
  private final MpiExchange exchange;

  private Cluster(MpiExchange exchange) {
    this.exchange = exchange;
  }

  /**
   * Runs a job on this rank. MPI is initialised before it and finalised after it, unless the host
   * has initialised it already. If the job throws, the message is printed and all ranks are ended
   * with status 1, since the others would wait for ever.
   *
   * @param job what every rank does
   * @throws IllegalArgumentException if there is no MPI library, the launcher is another MPI's, or
   *     native access is denied
   */
  public static void run(Consumer<Cluster> job) {
    Cluster cluster = new Cluster(new MpiExchange());
    try {
      job.accept(cluster);
      if (cluster.size() > 1) {
        cluster.exchange.close();
      }
    } catch (RuntimeException | Error failure) {
      if (cluster.size() > 1) {
        cluster.abort(1, failure.toString());
      }
      throw failure;
    } finally {
      if (cluster.size() == 1) {
        cluster.exchange.close();
      }
    }
  }

  /** {@return this process's rank} */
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
    return ranks().firstAgent(agents);
  }

  /**
   * {@return one past the last agent that this rank holds}
   *
   * @param agents m
   */
  public int endAgent(int agents) {
    return ranks().endAgent(agents);
  }

  /**
   * Shares a small message among all ranks, for agreeing on set-up. Every rank must call it.
   *
   * @param mine this rank's message
   * @return all ranks' messages, in rank order
   */
  public List<byte[]> allGather(byte[] mine) {
    return exchange.allGather(mine);
  }

  /**
   * {@return MPI as a transport} Unlike {@link SolverBuilder#cluster}, it allows a timeout, but it
   * copies each message and does without MPI's own sums.
   */
  public Transport transport() {
    Wire wire = exchange.wire();
    return new Transport() {
      @Override
      public int rank() {
        return wire.rank();
      }

      @Override
      public int size() {
        return wire.size();
      }

      @Override
      public void send(int peer, ByteBuffer message) throws IOException {
        wire.send().some(peer, message);
      }

      @Override
      public void receive(int peer, ByteBuffer message) throws IOException {
        wire.receive().some(peer, message);
      }
    };
  }

  /**
   * Prints a message with this rank's number to standard error, and ends every rank.
   *
   * @param status the job's exit status
   * @param message the reason
   */
  public void abort(int status, String message) {
    System.err.println("Rank " + rank() + ": " + message);
    System.err.flush();
    exchange.abort(status);
  }

  /** {@return these ranks, in the form that a transport's have too} */
  public Ranks ranks() {
    return new Ranks(exchange, null);
  }

  /**
   * {@return whether an MPI's launcher started several processes, and this is the first} It loads
   * no library, so a program that does not use MPI can warn that its copies will not meet.
   */
  public static boolean leadsAJob() {
    return Launcher.CURRENT.leadsAnMpiJob();
  }
}
