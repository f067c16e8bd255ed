package org.blocktrack.internal.exchange;

import java.lang.foreign.MemorySegment;

/** A row, the rank at the other end, and the part of the row that travels: at first, all of it. */
public final class Message {
  final MemorySegment row;
  final int peer;
  long from;
  long bytes;

  public Message(MemorySegment row, int peer) {
    this.row = row;
    this.peer = peer;
    bytes = row.byteSize();
  }

  /** For the transfers to come. Both ends must agree, and no bytes means no message. */
  public void limit(long firstByte, long count) {
    from = firstByte;
    bytes = count;
  }
}
