package org.blocktrack.internal.exchange;

import java.io.ByteArrayOutputStream;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Stride;
import org.jspecify.annotations.Nullable;

/**
 * Exchange over the host's {@link Wire}. It needs messages between neighbours alone: what all ranks
 * must share goes up a spanning tree and down again.
 */
public final class WireExchange implements Exchange {
  private static final int SUM = -1;
  private static final int LENGTH = -2;
  private static final int GATHERED = -3;

  private final Wire wire;
  private final Mailroom mail;
  private final Branch[] children;

  /** None at the root. */
  private final @Nullable Branch parent;

  private int transfers;

  private record Branch(Parcel out, Parcel in) {}

  /**
   * @param parents of each rank in a tree whose root is rank 0
   */
  public WireExchange(Wire wire, Duration patience, int[] parents) {
    this.wire = wire;
    mail = new Mailroom(wire, patience);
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
      MemorySegment part = receive(child, SUM, bytes).content;
      // Scalar, since it may run too seldom to stay compiled, and vectors allocate until they are.
      for (long j = 0, one = Stride.of(1); j < count; j += one) {
        Element.DOUBLE.set(values, j, Element.DOUBLE.get(values, j) + Element.DOUBLE.get(part, j));
      }
    }
    if (parent != null) {
      send(parent, SUM, values, bytes);
      receive(parent, SUM, bytes).copyTo(values, 0);
    }
    for (Branch child : children) {
      send(child, SUM, values, bytes);
    }
  }

  private void send(Branch to, int kind, MemorySegment content, long bytes) {
    mail.post(to.out.fill(kind, content, 0, bytes));
    mail.await(to.out);
  }

  private Parcel receive(Branch from, int kind, long bytes) {
    mail.post(from.in.open(kind, bytes));
    return mail.await(from.in);
  }

  /** What travels is a list of entries, each a rank, a length and so many bytes. */
  @Override
  public List<byte[]> allGather(byte[] mine) {
    ByteArrayOutputStream known = new ByteArrayOutputStream();
    known.writeBytes(
        ByteBuffer.allocate(2 * Integer.BYTES).putInt(rank()).putInt(mine.length).array());
    known.writeBytes(mine);
    for (Branch child : children) {
      known.writeBytes(receiveSized(child));
    }
    byte[] all = known.toByteArray();
    if (parent != null) {
      sendSized(parent, all);
      all = receiveSized(parent);
    }
    for (Branch child : children) {
      sendSized(child, all);
    }
    byte[][] byRank = new byte[size()][];
    for (ByteBuffer entries = ByteBuffer.wrap(all); entries.hasRemaining(); ) {
      int rank = entries.getInt();
      byRank[rank] = new byte[entries.getInt()];
      entries.get(byRank[rank]);
    }
    return List.of(byRank);
  }

  private void sendSized(Branch to, byte[] bytes) {
    send(
        to,
        LENGTH,
        MemorySegment.ofArray(ByteBuffer.allocate(Integer.BYTES).putInt(bytes.length).array()),
        Integer.BYTES);
    send(to, GATHERED, MemorySegment.ofArray(bytes), bytes.length);
  }

  private byte[] receiveSized(Branch from) {
    byte[] bytes = new byte[receive(from, LENGTH, Integer.BYTES).buffer.getInt(Parcel.LABEL)];
    receive(from, GATHERED, bytes.length).copyTo(MemorySegment.ofArray(bytes), 0);
    return bytes;
  }

  @Override
  public Transfer connect(List<Message> sends, List<Message> receives, Element element) {
    return new Neighbours(sends, receives);
  }

  private final class Neighbours implements Transfer {
    private final int kind = transfers++;
    private final Message[] messages;
    private final Parcel[] parcels;
    private final boolean[] underWay;

    Neighbours(List<Message> sends, List<Message> receives) {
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
          parcels[i].copyTo(messages[i].row, messages[i].from);
        }
        underWay[i] = false;
      }
    }
  }
}
