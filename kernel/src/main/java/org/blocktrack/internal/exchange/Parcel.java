package org.blocktrack.internal.exchange;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.memory.Element;

/**
 * One message on a {@link Wire}, in a buffer that is used again and again. It starts with a label
 * of four bytes, by which the receiver sees that the sender meant the same message.
 */
final class Parcel {
  static final int LABEL = Integer.BYTES;

  final int peer;
  final boolean outgoing;
  ByteBuffer buffer = ByteBuffer.allocateDirect(0);
  MemorySegment content = MemorySegment.NULL;
  int label;
  private ByteBuffer inOrder = buffer;

  Parcel(int peer, boolean outgoing) {
    this.peer = peer;
    this.outgoing = outgoing;
  }

  /** Makes room for a message of this kind and length. */
  Parcel open(int kind, long bytes) {
    if (LABEL + bytes > buffer.capacity()) {
      Require.that(
          bytes < Integer.MAX_VALUE - 2 * LABEL,
          "A transport takes messages of up to 2 GB. Use float, fewer features, or MPI.");
      buffer = ByteBuffer.allocateDirect((int) bytes + LABEL);
      content = MemorySegment.ofBuffer(buffer).asSlice(LABEL);
      inOrder = buffer.duplicate().order(ByteOrder.nativeOrder());
    }
    label = kind * 0x9e3779b1 + (int) bytes;
    buffer.clear().limit((int) bytes + LABEL).putInt(0, label);
    return this;
  }

  Parcel fill(int kind, MemorySegment source, long from, long bytes) {
    MemorySegment.copy(source, from, open(kind, bytes).content, 0, bytes);
    return this;
  }

  void copyTo(MemorySegment target, long from) {
    MemorySegment.copy(content, 0, target, from, buffer.limit() - LABEL);
  }

  /** Whether its numbers are. Bytes always are. */
  boolean isFinite(Element element) {
    if (element == Element.UNSIGNED_BYTE) {
      return true;
    }
    ByteBuffer numbers = inOrder.limit(buffer.limit());
    // An exponent of all ones overflows into the sign.
    long exponent = element == Element.DOUBLE ? 0x7ffL << 52 : 0x7f800000_7f800000L;
    long least = element == Element.DOUBLE ? 1L << 52 : 0x00800000_00800000L;
    long carries = 0;
    int at = LABEL;
    for (; at <= numbers.limit() - Long.BYTES; at += Long.BYTES) {
      carries |= (numbers.getLong(at) & exponent) + least;
    }
    return (carries & ~exponent) == 0
        && (at == numbers.limit() || Float.isFinite(numbers.getFloat(at)));
  }
}
