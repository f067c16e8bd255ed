package org.blocktrack.internal.exchange;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Stride;
import org.jspecify.annotations.Nullable;

/**
 * Exchange over the host's {@link Wire}. It needs messages between neighbours alone: a sum over all
 * ranks goes up a spanning tree and down again.
 */
public final class WireExchange implements Exchange {
  private static final int SUM = -1;
  private static final ValueLayout.OfDouble NUMBER = ValueLayout.JAVA_DOUBLE_UNALIGNED;

  /**
   * A sum of a few numbers may hold the overflow of a trial step, from which its search backs off.
   */
  private static final int FEW_BYTES = 8 * Double.BYTES;

  private final Wire wire;
  private final Mailroom mail;
  private final Gathering gathering;
  private final Branch[] children;

  /** None at the root. */
  private final @Nullable Branch parent;

  private int transfers;

  private record Branch(Parcel out, Parcel in) {}

  /**
   * @param parents of each rank in a tree whose root is rank 0
   */
  public WireExchange(Wire wire, Duration patience, int[] parents, int[][] neighbours) {
    this.wire = wire;
    mail = new Mailroom(wire, patience);
    gathering = new Gathering(mail, wire, neighbours);
    children =
        IntStream.range(1, size())
            .filter(rank -> parents[rank] == rank())
            .mapToObj(this::branch)
            .toArray(Branch[]::new);
    parent = rank() == 0 ? null : branch(parents[rank()]);
  }

  private Branch branch(int peer) {
    return new Branch(mail.parcel(peer, true), mail.parcel(peer, false));
  }

  @Override
  public int rank() {
    return wire.rank();
  }

  @Override
  public int size() {
    return wire.size();
  }

  @Override
  public boolean isBroken() {
    return mail.isBroken();
  }

  @Override
  public void sum(MemorySegment values, long count) {
    long bytes = count * Double.BYTES;
    for (Branch child : children) {
      add(receive(child, bytes).content, values, count);
    }
    if (parent != null) {
      send(parent, values, bytes);
      receive(parent, bytes).copyTo(values, 0);
    }
    for (Branch child : children) {
      send(child, values, bytes);
    }
  }

  /** Scalar, since it may run too seldom to stay compiled, and vectors allocate until they are. */
  private static void add(MemorySegment part, MemorySegment values, long count) {
    for (long j = 0, one = Stride.of(1); j < count; j += one) {
      values.setAtIndex(NUMBER, j, values.getAtIndex(NUMBER, j) + part.getAtIndex(NUMBER, j));
    }
  }

  private void send(Branch to, MemorySegment content, long bytes) {
    mail.post(to.out.fill(SUM, content, 0, bytes));
    mail.await(to.out);
  }

  private Parcel receive(Branch from, long bytes) {
    mail.post(from.in.open(SUM, bytes));
    return checked(mail.await(from.in), bytes, Element.DOUBLE);
  }

  private Parcel checked(Parcel parcel, long bytes, Element element) {
    if (!wire.trustsPeers() && bytes > FEW_BYTES && !parcel.isFinite(element)) {
      throw mail.refuse(
          parcel.peer, "a value that is not finite: its run has overflowed, or it is faulty");
    }
    return parcel;
  }

  @Override
  public List<byte[]> allGather(byte[] mine) {
    return gathering.of(mine);
  }

  @Override
  public Transfer connect(List<Message> sends, List<Message> receives, Element element) {
    return new Neighbours(sends, receives, element);
  }

  private final class Neighbours implements Transfer {
    private final int kind = transfers++;
    private final Element element;
    private final Message[] messages;
    private final Parcel[] parcels;
    private final boolean[] underWay;

    Neighbours(List<Message> sends, List<Message> receives, Element element) {
      this.element = element;
      messages = Stream.concat(receives.stream(), sends.stream()).toArray(Message[]::new);
      parcels = new Parcel[messages.length];
      Arrays.setAll(parcels, i -> mail.parcel(messages[i].peer, i >= receives.size()));
      underWay = new boolean[messages.length];
    }

    @Override
    public void start() {
      await();
      for (int i = 0; i < messages.length; i++) {
        Message message = messages[i];
        underWay[i] = message.bytes > 0;
        if (underWay[i]) {
          mail.post(
              parcels[i].outgoing
                  ? parcels[i].fill(kind, message.row, message.from, message.bytes)
                  : parcels[i].open(kind, message.bytes));
        }
      }
    }

    @Override
    public void await() {
      for (int i = 0; i < messages.length; i++) {
        if (underWay[i] && !mail.await(parcels[i]).outgoing) {
          checked(parcels[i], messages[i].bytes, element).copyTo(messages[i].row, messages[i].from);
        }
        underWay[i] = false;
      }
    }
  }
}
