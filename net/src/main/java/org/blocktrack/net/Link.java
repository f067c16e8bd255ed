package org.blocktrack.net;

import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.locks.Condition;
import org.jspecify.annotations.Nullable;

/**
 * The two streams of bytes between this member and a neighbour. They outlive a connection, since
 * what was sent is kept until the neighbour has consumed it. The hub's lock guards it.
 */
final class Link {
  static final int NOBODY = -1;

  final int rank;
  final Member peer;

  /** Signalled when there may be something to write. */
  final Condition work;

  @Nullable Connection connection;
  volatile long downSince = System.nanoTime();

  /** Why the last try to connect failed, or nothing. */
  String trouble = "";

  /**
   * Tells the neighbour's process from a later one with its key; 0 until they have met in this
   * generation.
   */
  long incarnation;

  /** Whom the neighbour says that it waits for. */
  int missing = NOBODY;

  @Nullable Farewell farewell;
  boolean hasSeenGoodbye;

  private final Ring outbox = new Ring();
  private final Ring inbox = new Ring();

  /** The label of the outgoing bytes from each place on. */
  private final TreeMap<Long, String> labels = new TreeMap<>();

  private long sent;
  private long reported;

  Link(int rank, Member peer, Condition work) {
    this.rank = rank;
    this.peer = peer;
    this.work = work;
  }

  /** Each of these returns the bytes that it moved. */
  int send(ByteBuffer message, String label) {
    if (labels.isEmpty() || !labels.lastEntry().getValue().equals(label)) {
      labels.put(outbox.end, label);
    }
    int count = outbox.put(message);
    if (count > 0) {
      work.signalAll();
    }
    return count;
  }

  int receive(ByteBuffer message) {
    int count = (int) Math.min(message.remaining(), inbox.end - inbox.start);
    inbox.copy(inbox.start, count, message);
    inbox.start += count;
    if (owesRoom()) {
      work.signalAll();
    }
    return count;
  }

  long received() {
    return inbox.end;
  }

  /** Whether the neighbour should hear how much has been consumed, before it runs out of room. */
  boolean owesRoom() {
    return inbox.start - reported >= Ring.WINDOW / 2;
  }

  boolean hasUnsent() {
    return sent < outbox.end;
  }

  /** Fills the frame with unsent bytes, and returns their label. */
  String takeData(Frame frame) {
    Map.Entry<Long, String> label = Objects.requireNonNull(labels.floorEntry(sent));
    long end = Objects.requireNonNullElse(labels.higherKey(sent), outbox.end);
    int count = (int) Math.min(end - sent, Frame.LONGEST_DATA);
    reported = inbox.start;
    outbox.copy(
        sent,
        count,
        ByteBuffer.wrap(
            frame.set(Frame.Type.DATA, count, sent, reported).bytes, Frame.HEADER, count));
    sent += count;
    return label.getValue();
  }

  void takeHeartbeat(Frame frame, int awaited) {
    reported = inbox.start;
    frame.set(Frame.Type.HEARTBEAT, 0, awaited, reported);
  }

  /** After a new connection, the first bytes may be known already. Returns whether any were new. */
  boolean putData(Frame frame) throws ProtocolException {
    long offset = frame.number(0);
    if (offset < 0 || offset > inbox.end || offset + frame.length() - inbox.end > inbox.room()) {
      throw new ProtocolException("data out of order, or more than there was room for");
    }
    int known = (int) Math.min(frame.length(), inbox.end - offset);
    return inbox.put(ByteBuffer.wrap(frame.bytes, Frame.HEADER + known, frame.length() - known))
        > 0;
  }

  /** Returns whether that ends a lack of room. */
  boolean noteConsumed(long consumed) throws ProtocolException {
    requireSent(consumed);
    boolean wasFull = outbox.room() == 0;
    outbox.start = Math.max(outbox.start, consumed);
    while (labels.size() > 1 && labels.higherKey(labels.firstKey()) <= outbox.start) {
      labels.pollFirstEntry();
    }
    sent = Math.max(sent, outbox.start);
    return wasFull && outbox.room() > 0;
  }

  void resumeAt(long received) throws ProtocolException {
    requireSent(received);
    sent = Math.max(received, outbox.start);
  }

  private void requireSent(long count) throws ProtocolException {
    if (count < 0 || count > outbox.end) {
      throw new ProtocolException("a receipt for bytes that were never sent");
    }
  }

  void disconnect() {
    if (connection != null) {
      connection.close();
      connection = null;
      downSince = System.nanoTime();
      missing = NOBODY;
      work.signalAll();
    }
  }

  /** For a new generation. */
  void reset() {
    disconnect();
    outbox.clear();
    inbox.clear();
    labels.clear();
    sent = 0;
    reported = 0;
    incarnation = 0;
  }
}
