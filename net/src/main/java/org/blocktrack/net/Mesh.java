package org.blocktrack.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.blocktrack.Network;
import org.blocktrack.Ranks;
import org.jspecify.annotations.Nullable;

/**
 * One process's end of a network whose links are TCP connections with mutual TLS 1.3. Each member
 * is one rank and one agent, and is known by its key alone. Either end of a link may dial. A link
 * that drops is dialled again, and loses no byte.
 *
 * {@snippet :
 * try (Mesh mesh = Mesh.open(key, address, Duration.ofMinutes(5), new MeshObserver() {})) {
 *   double[] total = mesh.run(members, Network.ring(members.size()), ranks -> ranks.sum(own));
 * }
 * }
 */
public final class Mesh implements AutoCloseable {
  /** The longest that a member stays for a link that is down, or to tell of its failure. */
  private static final long LINGER_NANOS = TimeUnit.SECONDS.toNanos(5);

  /** A manifest would not tell it on the module path, or in a host's one jar. */
  static final String RELEASE = "1.2.0";

  private static final String PROTOCOL = "protocol 1";

  private final Key key;
  private final @Nullable Doorway doorway;
  private final long patience;
  private final MeshObserver observer;
  private volatile @Nullable Hub hub;
  private volatile boolean closed;

  private Mesh(Key key, @Nullable Doorway doorway, long patience, MeshObserver observer) {
    this.key = key;
    this.doorway = doorway;
    this.patience = patience;
    this.observer = observer;
  }

  /**
   * {@return a mesh that holds its address, but answers nobody before {@link #run}}
   *
   * @param key this member's
   * @param address the only one to listen on, with the port 0 for any; or null to dial out only
   * @param patience how long a neighbour may stay away or silent
   * @param observer is told what is sent, and whom this member waits for
   * @throws IOException if no socket can be made
   * @throws IllegalArgumentException if the address cannot be used
   */
  public static Mesh open(
      Key key, @Nullable InetSocketAddress address, Duration patience, MeshObserver observer)
      throws IOException {
    if (!patience.isPositive()) {
      throw new IllegalArgumentException("The patience must be positive, not " + patience + ".");
    }
    return new Mesh(
        Objects.requireNonNull(key),
        address == null ? null : new Doorway(address),
        TimeUnit.NANOSECONDS.convert(patience),
        Objects.requireNonNull(observer));
  }

  /** {@return the port that it listens on, or −1} */
  public int port() {
    return doorway == null ? -1 : doorway.getLocalPort();
  }

  /**
   * Waits for the neighbours, and runs the job. If any member's process is replaced meanwhile, the
   * ranks throw, and the job is run again on all members. So it must close its solver, and give the
   * same result each time. An interrupt or {@link #close} ends any wait. A mesh runs once.
   *
   * @param <T> the type of the job's result
   * @param members in the order of their ranks, the same on all but for the addresses; one has this
   *     mesh's key
   * @param network fixed, with an agent for each
   * @param job gets ranks for that network
   * @return the job's result
   * @throws IOException if a member fails or stays away, with its name
   * @throws IllegalArgumentException if the members disagree, or one {@linkplain #refuse refuses}
   */
  public <T> T run(List<Member> members, Network network, Function<Ranks, T> job)
      throws IOException {
    Hub joined = join(List.copyOf(members), network);
    while (true) {
      var attempt = new Attempt(joined, patience);
      try {
        attempt.connect();
        T result = job.apply(Ranks.over(attempt, Duration.ofNanos(Long.MAX_VALUE), network));
        attempt.requireNoRefusal();
        leave(new Farewell(Farewell.DONE, ""));
        return result;
      } catch (IOException | RuntimeException e) {
        Farewell why = attempt.failure;
        if (why != null) {
          leave(why);
          if (why.kind() == Farewell.REFUSED) {
            throw new IllegalArgumentException(why.reason(), e);
          }
          throw (e instanceof UncheckedIOException ? e.getCause() : e)
                  instanceof InterruptedIOException interrupted
              ? interrupted
              : new IOException(why.reason(), e);
        }
        if (!attempt.isOvertaken()) {
          throw e;
        }
        observer.note("a member has been started again, so all do the same");
      }
    }
  }

  private synchronized Hub join(List<Member> members, Network network) throws IOException {
    if (hub != null || closed) {
      throw new IllegalStateException("This mesh has been run or closed. Open another.");
    }
    List<String> keys = members.stream().map(member -> member.fingerprint).toList();
    int rank = keys.indexOf(key.fingerprint());
    if (rank < 0 || Set.copyOf(keys).size() < keys.size() || network.agents() != keys.size()) {
      throw new IllegalArgumentException(
          "Give one member for each agent, each with a key of its own, and this mesh's among"
              + " them.");
    }
    int[][] listeners = network.listeners(0);
    Set<Integer> neighbours = new TreeSet<>();
    for (int source = 0; source < listeners.length; source++) {
      for (int listener : listeners[source]) {
        if (source != listener
            && members.get(source).address == null
            && members.get(listener).address == null) {
          throw new IllegalArgumentException(
              "Neither "
                  + members.get(source).name
                  + " nor "
                  + members.get(listener).name
                  + " has an address, so they cannot be linked. Give one an address, or choose"
                  + " other links.");
        }
        if ((source == rank) != (listener == rank)) {
          neighbours.add(source + listener - rank);
        }
      }
    }
    String layout =
        members.stream().map(member -> member.name).toList()
            + " "
            + keys
            + Arrays.deepToString(listeners);
    var made =
        new Hub(
            members,
            rank,
            neighbours,
            "release " + RELEASE + " with " + PROTOCOL + ";" + Key.digest(layout.getBytes(UTF_8)),
            observer);
    hub = made;
    new Dialler(
            made, Tls.sockets(key, neighbours.stream().map(keys::get).collect(Collectors.toSet())))
        .start(doorway);
    return made;
  }

  /**
   * Names what the job sends from now on, for the observer.
   *
   * @param label {@code data} at first
   * @throws IllegalStateException before {@link #run}
   */
  public void label(String label) {
    Hub joined = running();
    joined.locked(() -> joined.label = Objects.requireNonNull(label));
  }

  private Hub running() {
    Hub joined = hub;
    if (joined == null) {
      throw new IllegalStateException("This mesh is not running. Make the call from its job.");
    }
    return joined;
  }

  /**
   * Ends the run on all members. If a job only throws, the others learn that it failed but not why,
   * since a message may quote data.
   *
   * @param reason a sentence that all members may read
   * @throws IllegalStateException before {@link #run}
   */
  public void refuse(String reason) {
    Hub _ = running();
    leave(new Farewell(Farewell.REFUSED, reason));
  }

  private void leave(Farewell why) {
    Hub joined = hub;
    if (joined != null) {
      joined.locked(() -> joined.farewell = Objects.requireNonNullElse(joined.farewell, why));
    }
  }

  /**
   * Says goodbye to the neighbours, and ends the connections and threads. That takes a few seconds
   * at most, unless the last bytes of a finished job are still on their way. Any thread may call
   * it.
   */
  @Override
  public void close() {
    synchronized (this) {
      closed = true;
    }
    Hub joined = hub;
    if (joined != null) {
      leave(
          Farewell.failed(joined.name() + " has failed or was stopped. Its operator can see why."));
      linger(joined);
      joined.locked(
          () -> {
            joined.closed = true;
            joined.links().forEach(Link::disconnect);
          });
    }
    try {
      if (doorway != null) {
        doorway.close();
      }
    } catch (IOException ignored) {
      // Nothing more can be done with it.
    }
  }

  private void linger(Hub joined) {
    // An interrupted member owes its goodbye too.
    boolean interrupted = Thread.interrupted();
    joined.lock.lock();
    try {
      // A job that has ended well may still have much on its way over a slow connection.
      List<Connection> delivering =
          Objects.requireNonNull(joined.farewell).kind() == Farewell.DONE
              ? joined.links().stream().flatMap(link -> Stream.ofNullable(link.connection)).toList()
              : List.of();
      for (long start = System.nanoTime(); !joined.closed; ) {
        List<Link> untold = joined.links().stream().filter(link -> !isTold(link)).toList();
        boolean delivers =
            untold.stream()
                .anyMatch(link -> link.connection != null && delivering.contains(link.connection));
        long left =
            (delivers ? patience : Math.min(patience, LINGER_NANOS)) - (System.nanoTime() - start);
        if (untold.isEmpty() || left <= 0) {
          break;
        }
        long _ = joined.changed.awaitNanos(Math.min(left, LINGER_NANOS / 10));
      }
    } catch (InterruptedException e) {
      interrupted = true;
    } finally {
      joined.lock.unlock();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Or whether there is no hope of that, since the link has been down for long. */
  private static boolean isTold(Link link) {
    Connection connection = link.connection;
    return link.hasSeenGoodbye
        || (connection == null
            ? link.farewell != null || System.nanoTime() - link.downSince > LINGER_NANOS
            : link.farewell != null && connection.saidGoodbye);
  }
}
