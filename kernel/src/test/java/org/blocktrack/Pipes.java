package org.blocktrack;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.graph.Edges;
import org.blocktrack.internal.graph.Links;

/** Ranks that are threads of this process, joined by short pipes that allocate nothing. */
final class Pipes {
  final AtomicLong bytes = new AtomicLong();
  final AtomicLong messages = new AtomicLong();
  private final int ranks;
  private final ByteBuffer[][] pipes;

  /** Only ranks whose agents are neighbours get a pipe. */
  Pipes(Network network, int ranks, int capacity) {
    this.ranks = ranks;
    pipes = new ByteBuffer[ranks][ranks];
    for (Links links : network.topology().rounds()) {
      for (int[] arc : Edges.of(links, false)) {
        int from = Exchange.rankOf(arc[0], network.agents(), ranks);
        int to = Exchange.rankOf(arc[1], network.agents(), ranks);
        if (from != to) {
          pipes[from][to] = ByteBuffer.allocate(capacity);
          pipes[to][from] = ByteBuffer.allocate(capacity);
        }
      }
    }
  }

  /** Runs the job on every rank at once, and returns the results in rank order. */
  <T> List<T> onEachRank(Function<Transport, T> job) {
    try (ExecutorService threads = Executors.newFixedThreadPool(ranks)) {
      return IntStream.range(0, ranks)
          .mapToObj(rank -> CompletableFuture.supplyAsync(() -> job.apply(new End(rank)), threads))
          .toList()
          .stream()
          .map(CompletableFuture::join)
          .toList();
    }
  }

  private static int move(ByteBuffer from, ByteBuffer to) {
    int count = Math.min(from.remaining(), to.remaining());
    to.put(to.position(), from, from.position(), count).position(to.position() + count);
    from.position(from.position() + count);
    return count;
  }

  private final class End implements Transport {
    private final int rank;

    End(int rank) {
      this.rank = rank;
    }

    @Override
    public int rank() {
      return rank;
    }

    @Override
    public int size() {
      return ranks;
    }

    @Override
    public void send(int peer, ByteBuffer message) {
      synchronized (pipes[rank][peer]) {
        bytes.addAndGet(move(message, pipes[rank][peer]));
        messages.addAndGet(message.hasRemaining() ? 0 : 1);
      }
    }

    @Override
    public void receive(int peer, ByteBuffer message) {
      synchronized (pipes[peer][rank]) {
        move(pipes[peer][rank].flip(), message);
        pipes[peer][rank].compact();
      }
    }
  }
}
