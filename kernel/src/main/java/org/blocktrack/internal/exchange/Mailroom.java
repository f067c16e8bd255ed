package org.blocktrack.internal.exchange;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Moves parcels over a {@link Wire}, in order for each peer and direction. It serves all peers
 * while it waits for any, so that two who send long messages to each other cannot block each other.
 */
final class Mailroom {
  private static final long YIELD_NANOS = 2_000_000;
  private static final long NAP_NANOS = 100_000;

  private final Wire wire;
  private final Duration patience;
  private final long patienceNanos;

  /** Two for each rank. */
  private final List<Deque<Parcel>> queues;

  private final List<Deque<Parcel>> inUse = new ArrayList<>();
  private @Nullable RuntimeException failure;

  Mailroom(Wire wire, Duration patience) {
    this.wire = wire;
    this.patience = patience;
    patienceNanos = TimeUnit.NANOSECONDS.convert(patience);
    queues =
        Stream.<Deque<Parcel>>generate(() -> new ArrayDeque<>(1)).limit(2L * wire.size()).toList();
  }

  /** One that can be posted whenever it is not under way. */
  Parcel parcel(int peer, boolean outgoing) {
    Parcel parcel = new Parcel(peer, outgoing);
    if (!inUse.contains(queueOf(parcel))) {
      inUse.add(queueOf(parcel));
    }
    return parcel;
  }

  private Deque<Parcel> queueOf(Parcel parcel) {
    return queues.get(2 * parcel.peer + (parcel.outgoing ? 1 : 0));
  }

  boolean isBroken() {
    return failure != null;
  }

  void post(Parcel parcel) {
    queueOf(parcel).add(parcel);
    if (parcel.outgoing) {
      serve(queueOf(parcel));
    }
  }

  @SuppressWarnings("ThreadPriorityCheck")
  Parcel await(Parcel parcel) {
    long since = System.nanoTime();
    while (parcel.buffer.hasRemaining() || failure != null) {
      boolean moved = false;
      for (int index = 0; index < inUse.size(); index++) {
        moved |= serve(inUse.get(index));
      }
      long now = System.nanoTime();
      if (moved) {
        since = now;
      } else if (now - since > patienceNanos) {
        throw fail(
            lost(
                parcel,
                new InterruptedIOException("nothing moved for " + patience.toMillis() + " ms")));
      } else if (!sleeps(parcel, patienceNanos - (now - since))) {
        if (now - since < YIELD_NANOS) {
          Thread.yield();
        } else {
          nap();
        }
      }
    }
    return parcel;
  }

  private boolean sleeps(Parcel parcel, long nanos) {
    try {
      return wire.sleep().until(parcel.peer, nanos);
    } catch (IOException e) {
      throw fail(lost(parcel, e));
    }
  }

  /** An interrupt is kept for the run, which all ranks must leave together. */
  private static void nap() {
    boolean interrupted = Thread.interrupted();
    LockSupport.parkNanos(NAP_NANOS);
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns whether any byte moved. */
  private boolean serve(Deque<Parcel> queue) {
    if (failure != null) {
      throw new IllegalStateException("The transport failed earlier. Close the solver.", failure);
    }
    boolean moved = false;
    for (Parcel parcel = queue.peek(); parcel != null; parcel = queue.peek()) {
      moved |= move(parcel);
      if (parcel.buffer.hasRemaining()) {
        break;
      }
      queue.remove();
    }
    return moved;
  }

  private boolean move(Parcel parcel) {
    ByteBuffer buffer = parcel.buffer;
    int before = buffer.position();
    try {
      (parcel.outgoing ? wire.send() : wire.receive()).some(parcel.peer, buffer);
    } catch (IOException e) {
      throw fail(lost(parcel, e));
    } catch (RuntimeException e) {
      throw fail(e);
    }
    if (buffer.position() >= Parcel.LABEL && buffer.getInt(0) != parcel.label) {
      throw fail(
          new IllegalStateException(
              "Rank "
                  + parcel.peer
                  + " sent another message than rank "
                  + wire.rank()
                  + " expected. Give every rank the same settings and make the same calls on each,"
                  + " with one open solver at a time."));
    }
    return buffer.position() > before;
  }

  private RuntimeException lost(Parcel parcel, IOException cause) {
    return new UncheckedIOException(
        "Rank "
            + wire.rank()
            + " lost rank "
            + parcel.peer
            + " ("
            + Objects.requireNonNullElse(cause.getMessage(), cause.toString())
            + "). See that rank's own error, check that all have the same network, or allow a"
            + " longer timeout. Then start all ranks again, from a checkpoint if there is one.",
        cause);
  }

  /** The peer has sent what no sound one would. */
  RuntimeException refuse(int peer, String what) {
    return fail(
        new UncheckedIOException(
            "Rank " + peer + " sent " + what + ".", new ProtocolException(what)));
  }

  private RuntimeException fail(RuntimeException cause) {
    failure = cause;
    return cause;
  }
}
