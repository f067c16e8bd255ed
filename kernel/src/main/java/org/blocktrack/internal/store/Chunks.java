package org.blocktrack.internal.store;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;

/** Carries segments of any kind and size to and from streams, through one array. */
final class Chunks {
  static final int BYTES = 1 << 16;

  private final byte[] chunk = new byte[BYTES];

  void write(MemorySegment segment, OutputStream out) throws IOException {
    for (long at = 0; at < segment.byteSize(); at += BYTES) {
      int length = (int) Math.min(BYTES, segment.byteSize() - at);
      MemorySegment.copy(segment, ValueLayout.JAVA_BYTE, at, chunk, 0, length);
      out.write(chunk, 0, length);
    }
  }

  void read(DataInputStream in, MemorySegment segment) throws IOException {
    for (long at = 0; at < segment.byteSize(); at += BYTES) {
      int length = (int) Math.min(BYTES, segment.byteSize() - at);
      in.readFully(chunk, 0, length);
      MemorySegment.copy(chunk, 0, segment, ValueLayout.JAVA_BYTE, at, length);
    }
  }
}
