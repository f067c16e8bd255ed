package org.blocktrack.net;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.blocktrack.Transport;
import org.jspecify.annotations.Nullable;

/**
 * The transport of one generation, for the job's thread. It decides how long to wait, and whom to
 * blame.
 */
final class Attempt implements Transport {
  /** After so long, a wait is told to the neighbours, and a link that is down to the observer. */
  private static final long NOTABLE_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  /**
   * Less than this, or than a whole message, is no progress. A trickle could otherwise go on for
   * ever.
   */
  private static final int PROGRESS_BYTES = 1 << 16;

  private final Hub hub;
  private final long patience;
  private long generation;
  private long seenArrivals;
  private long moved;
  private long since = System.nanoTime();
  private boolean waiting;
  private String noted = "";

  /** Why it cannot go on, once that is known. */
  @Nullable Farewell failure;

  Attempt(Hub hub, long patienceNanos) {
    this.hub = hub;
    patience = patienceNanos;
  }

  @Override
  public int rank() {
    return hub.rank;
  }

  @Override
  public int size() {
    return hub.members.size();
  }

  @Override
  public boolean trustsPeers() {
    return false;
  }

  /** Whether the job must start again. */
  boolean isOvertaken() {
    hub.lock.lock();
    try {
      return failure == null && hub.farewell == null && hub.generation != generation;
    } finally {
      hub.lock.unlock();
    }
  }

  /** Waits for every neighbour, even if one has failed, so that all can be told why. */
  void connect() throws IOException {
    hub.lock.lock();
    try {
      while (true) {
        generation = hub.generation;
        requireOpen();
        List<Link> down =
            hub.links().stream()
                .filter(link -> link.connection == null && link.farewell == null)
                .toList();
        Farewell given =
            hub.links().stream()
                .map(link -> link.farewell)
                .filter(said -> said != null && said.kind() != Farewell.DONE)
                .findFirst()
                .orElse(null);
        long waited = System.nanoTime() - since;
        if (given != null && (down.isEmpty() || waited >= patience)) {
          throw fail(given);
        }
        if (down.isEmpty()) {
          break;
        }
        if (waited >= patience) {
          throw fail(absence(down));
        }
        pause(down, down.getFirst().rank, waited, patience);
      }
      endWait();
    } finally {
      hub.lock.unlock();
    }
  }

  @Override
  public void send(int peer, ByteBuffer message) throws IOException {
    move(peer, message, true);
  }

  @Override
  public void receive(int peer, ByteBuffer message) throws IOException {
    move(peer, message, false);
  }

  private void move(int peer, ByteBuffer message, boolean sends) throws IOException {
    hub.lock.lock();
    try {
      requireOpen();
      moved += sends ? hub.link(peer).send(message, hub.label) : hub.link(peer).receive(message);
      if (!message.hasRemaining() || moved >= PROGRESS_BYTES) {
        endWait();
      }
    } finally {
      hub.lock.unlock();
    }
  }

  private void endWait() {
    moved = 0;
    waiting = false;
    noted = "";
    if (hub.awaited != Link.NOBODY) {
      hub.awaited = Link.NOBODY;
      hub.signalAll();
    }
  }

  @Override
  public boolean await(int peer, long nanos) throws IOException {
    long start = System.nanoTime();
    // The time that this member has spent computing is not the peer's fault.
    since = waiting ? since : start;
    waiting = true;
    hub.lock.lock();
    try {
      Link link = hub.link(peer);
      while (hub.arrivals == seenArrivals && System.nanoTime() - start < nanos) {
        requireOpen();
        Farewell said = link.farewell;
        if (said != null) {
          throw fail(
              said.kind() == Farewell.DONE
                  ? Farewell.failed(link.peer.name + " has already finished.")
                  : said);
        }
        boolean down = link.connection == null;
        boolean heldUp = link.missing != Link.NOBODY && link.missing != hub.rank;
        // The member next to the cause names it, so those further off allow more time.
        long allowed = heldUp ? Math.min(patience, Long.MAX_VALUE / size()) * size() : patience;
        long waited =
            System.nanoTime() - (down && link.downSince - since > 0 ? link.downSince : since);
        if (waited >= allowed) {
          throw fail(down ? absence(List.of(link)) : silence(link, allowed));
        }
        pause(
            down ? List.of(link) : List.of(),
            heldUp ? link.missing : peer,
            waited,
            Math.min(allowed, waited + Math.min(nanos, allowed - waited)));
      }
      seenArrivals = hub.arrivals;
      return true;
    } finally {
      hub.lock.unlock();
    }
  }

  /** Its callers loop. */
  @SuppressWarnings("WaitNotInLoop")
  private void pause(List<Link> down, int cause, long waited, long allowed)
      throws InterruptedIOException {
    long notable = Math.min(NOTABLE_NANOS, patience / 4);
    if (waited >= notable && hub.awaited != cause) {
      hub.awaited = cause;
      hub.signalAll();
    }
    String whom = !down.isEmpty() ? describe(down) : hub.members.get(cause).name;
    if (waited >= (down.isEmpty() ? 4 : 1) * NOTABLE_NANOS && !whom.equals(noted)) {
      noted = whom;
      hub.observer.note("waiting for " + whom);
    }
    try {
      long until =
          waited < notable
              ? notable
              : waited < NOTABLE_NANOS
                  ? NOTABLE_NANOS
                  : waited < 4 * NOTABLE_NANOS ? 4 * NOTABLE_NANOS : allowed;
      long _ = hub.progress.awaitNanos(Math.min(until, allowed) - waited);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      failure = Farewell.failed(hub.name() + " was cancelled.");
      throw new InterruptedIOException(failure.reason());
    }
  }

  private static String describe(List<Link> down) {
    return down.stream()
        .map(
            link -> {
              InetSocketAddress address = link.peer.address;
              return link.peer.name
                  + (address == null
                      ? ", who must dial in"
                      : " at " + address.getHostString() + ":" + address.getPort())
                  + (link.trouble.isEmpty() ? "" : " (" + link.trouble + ")");
            })
        .collect(Collectors.joining(" and "));
  }

  private Farewell absence(List<Link> down) {
    return Farewell.failed(
        hub.name() + " waited " + seconds(patience) + " for " + describe(down) + ", in vain.");
  }

  private Farewell silence(Link link, long allowed) {
    return Farewell.failed(
        link.peer.name
            + " is connected, but sent "
            + hub.name()
            + " nothing for "
            + seconds(allowed)
            + ".");
  }

  private static String seconds(long nanos) {
    return Double.toString(Math.rint(nanos / 1e8) / 10).replaceFirst("\\.0$", "") + " s";
  }

  /** A job may refuse, and then return without another message. */
  void requireNoRefusal() throws IOException {
    hub.lock.lock();
    try {
      if (hub.farewell != null && hub.farewell.kind() == Farewell.REFUSED) {
        throw fail(hub.farewell);
      }
    } finally {
      hub.lock.unlock();
    }
  }

  private void requireOpen() throws IOException {
    if (hub.farewell != null) {
      throw fail(hub.farewell);
    }
    if (hub.generation != generation) {
      throw new IOException("A member has been started again.");
    }
  }

  private IOException fail(Farewell why) {
    failure = why;
    return new IOException(why.reason());
  }
}
