package org.blocktrack.net;

import java.io.EOFException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.net.SocketException;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/**
 * Makes connections, by dialling neighbours and by answering callers. Its threads end with the hub.
 */
final class Dialler {
  /** For a whole handshake, however slowly its bytes trickle in. */
  private static final int HANDSHAKE_MILLIS = 6000;

  private static final long SHORTEST_PAUSE_MILLIS = 20;
  private static final long LONGEST_PAUSE_MILLIS = 1000;

  /** If both ends can dial, the later in the list gives the earlier so long to do it. */
  private static final long COURTESY_MILLIS = 100;

  private static final int NOTED_STRANGERS = 10;
  private static final String KEY_REFUSED =
      "it does not accept this member's key; compare the fingerprints";

  private final Hub hub;
  private final SSLSocketFactory sockets;
  private final AtomicInteger strangers = new AtomicInteger();

  private interface Work {
    void run() throws InterruptedException;
  }

  Dialler(Hub hub, SSLSocketFactory sockets) {
    this.hub = hub;
    this.sockets = sockets;
  }

  void start(@Nullable Doorway doorway) {
    if (doorway != null) {
      start(() -> doorway.admit(hub.observer, this::answer));
    }
    for (Link link : hub.links()) {
      InetSocketAddress address = link.peer.address;
      if (address != null) {
        start(
            () ->
                keepDialling(
                    link, address, doorway != null && link.rank < hub.rank ? COURTESY_MILLIS : 0));
      }
    }
  }

  private static void start(Work work) {
    Thread.startVirtualThread(
        () -> {
          try {
            work.run();
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
          }
        });
  }

  private void keepDialling(Link link, InetSocketAddress address, long courtesy)
      throws InterruptedException {
    while (awaitNeed(link)) {
      // The pauses are random, so that two who dial each other do not keep meeting.
      long down = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - link.downSince);
      long pause = Math.clamp(down / 20, SHORTEST_PAUSE_MILLIS, LONGEST_PAUSE_MILLIS);
      Thread.sleep(courtesy + ThreadLocalRandom.current().nextLong(pause / 2, pause));
      if (!awaitNeed(link)) {
        return;
      }
      var connection = new Connection(hub.observer);
      connection.leadsTo(link.peer);
      try {
        connection.connect(
            new InetSocketAddress(address.getHostString(), address.getPort()), HANDSHAKE_MILLIS);
        open(connection, link);
      } catch (IOException e) {
        connection.close();
        // Being turned away may also show as a broken pipe, which says less.
        boolean vague = e instanceof SocketException && !(e instanceof ConnectException);
        hub.locked(
            () ->
                link.trouble =
                    vague && link.trouble.equals(KEY_REFUSED) ? KEY_REFUSED : describe(e));
      }
    }
  }

  /** Returns false once the link will never be needed again. */
  private boolean awaitNeed(Link link) throws InterruptedException {
    hub.lock.lock();
    try {
      while (link.connection != null && !hub.closed) {
        hub.changed.await();
      }
      return !hub.closed && link.farewell == null && !link.hasSeenGoodbye;
    } finally {
      hub.lock.unlock();
    }
  }

  private void answer(Connection caller) {
    try {
      open(caller, null);
    } catch (IOException e) {
      caller.close();
      if (strangers.incrementAndGet() <= NOTED_STRANGERS) {
        hub.observer.note("turned away " + caller.otherEnd() + ": " + describe(e));
      }
    }
  }

  /** Without a link that was dialled, the caller's key says which it is. */
  private void open(Connection connection, @Nullable Link dialled) throws IOException {
    Thread deadline =
        Thread.startVirtualThread(
            () -> {
              try {
                Thread.sleep(HANDSHAKE_MILLIS);
                connection.close();
              } catch (InterruptedException inTime) {
                Thread.currentThread().interrupt();
              }
            });
    try {
      String key = connection.secure(sockets, dialled != null);
      Link link =
          hub.links().stream()
              .filter(
                  each ->
                      each.peer.fingerprint.equals(key)
                          && (dialled == null || dialled.equals(each)))
              .findFirst()
              .orElseThrow(() -> new IOException("another member answers at its address"));
      connection.leadsTo(link.peer);
      greet(link, connection);
    } finally {
      deadline.interrupt();
    }
  }

  private void greet(Link link, Connection connection) throws IOException {
    try {
      if (hub.greet(link, connection)) {
        new Pump(hub, link, connection).start();
        return;
      }
    } catch (ProtocolException fault) {
      hub.expel(link, fault);
    }
    connection.close();
  }

  static String describe(Exception fault) {
    if (fault instanceof SSLException && fault.getCause() instanceof IOException cause) {
      return describe(cause);
    }
    if (String.valueOf(fault.getMessage()).contains("Received fatal alert: certificate_unknown")) {
      return KEY_REFUSED;
    }
    return fault instanceof EOFException
        ? "it closed the connection"
        : Objects.requireNonNullElse(fault.getMessage(), fault.toString())
            .replaceAll("\\p{Cc}", "?");
  }
}
