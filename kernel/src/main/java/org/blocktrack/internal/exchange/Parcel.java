package org.blocktrack.internal.exchange;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import org.blocktrack.internal.Require;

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
}
