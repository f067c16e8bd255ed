package org.blocktrack.net;

import java.io.IOException;
import java.net.ProtocolException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The two threads that move a link's bytes over one connection, until that ends. */
record Pump(Hub hub, Link link, Connection connection) {
  private static final long HEARTBEAT_NANOS =
      TimeUnit.MILLISECONDS.toNanos(Connection.SILENT_MILLIS / 4);

  void start() {
    Thread.ofPlatform().daemon().name("blocktrack-from-" + link.peer.name).start(() -> pump(true));
    Thread.ofPlatform().daemon().name("blocktrack-to-" + link.peer.name).start(() -> pump(false));
  }

  private boolean isCurrent() {
    return connection.equals(link.connection);
  }

  private void pump(boolean reads) {
    var frame = new Frame();
    try {
      while (reads) {
        take(connection.read(frame));
      }
      int told = Link.NOBODY;
      for (String label = next(frame, told); label != null; label = next(frame, told)) {
        told = frame.type() == Frame.Type.HEARTBEAT ? (int) frame.number(0) : told;
        connection.write(frame, label);
        if (frame.type() == Frame.Type.GOODBYE) {
          hub.locked(() -> connection.saidGoodbye = true);
        }
      }
    } catch (ProtocolException fault) {
      hub.expel(link, fault);
    } catch (IOException | InterruptedException lost) {
      hub.locked(
          () -> {
            if (isCurrent()) {
              link.trouble = Dialler.describe(lost);
              link.disconnect();
            }
          });
    }
  }

  private void take(Frame frame) throws IOException {
    hub.lock.lock();
    try {
      if (!isCurrent()) {
        throw new IOException("It has been replaced.");
      }
      switch (frame.type()) {
        case DATA -> {
          hub.arrivals += link.putData(frame) ? 1 : 0;
          hub.arrivals += link.noteConsumed(frame.number(1)) ? 1 : 0;
        }
        case HEARTBEAT -> {
          if (frame.number(0) < Link.NOBODY || frame.number(0) >= hub.members.size()) {
            throw new ProtocolException("the number of no member");
          }
          link.missing = (int) frame.number(0);
          hub.arrivals += link.noteConsumed(frame.number(1)) ? 1 : 0;
        }
        case GOODBYE -> {
          link.farewell = new Farewell(frame.number(0), frame.text());
          connection.owesSeen = true;
          hub.signalAll();
        }
        case SEEN -> {
          link.hasSeenGoodbye = true;
          hub.signalAll();
        }
        case HELLO -> throw new ProtocolException("a second hello");
      }
      hub.progress.signalAll();
    } finally {
      hub.lock.unlock();
    }
  }

  /** Waits for something to send, and returns its label, or null once the connection has ended. */
  private @Nullable String next(Frame frame, int told) throws InterruptedException {
    hub.lock.lock();
    try {
      for (long left = HEARTBEAT_NANOS; isCurrent(); left = link.work.awaitNanos(left)) {
        Farewell own = hub.farewell;
        if (link.hasUnsent()) {
          return link.takeData(frame);
        }
        if (own != null && !connection.saidGoodbye) {
          return frame.set(Frame.Type.GOODBYE, 0, own.kind(), 0).append(own.reason()).type().kind;
        }
        if (connection.owesSeen) {
          connection.owesSeen = false;
          return frame.set(Frame.Type.SEEN, 0, 0, 0).type().kind;
        }
        if (left <= 0 || link.owesRoom() || told != hub.awaited) {
          link.takeHeartbeat(frame, hub.awaited);
          return frame.type().kind;
        }
      }
      return null;
    } finally {
      hub.lock.unlock();
    }
  }
}
