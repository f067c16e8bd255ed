package org.blocktrack.net;

import java.nio.ByteBuffer;

/** The bytes [start, end) of an endless stream. */
final class Ring {
  /** A member sends no more than this beyond what its neighbour has consumed. */
  static final int WINDOW = 1 << 20;

  private final byte[] bytes = new byte[WINDOW];
  long start;
  long end;

  int room() {
    return (int) (WINDOW - (end - start));
  }

  /** Appends what fits, and returns how much that was. */
  int put(ByteBuffer from) {
    int count = Math.min(room(), from.remaining());
    int at = (int) (end % WINDOW);
    int first = Math.min(count, WINDOW - at);
    from.get(bytes, at, first).get(bytes, 0, count - first);
    end += count;
    return count;
  }

  void copy(long offset, int count, ByteBuffer to) {
    int at = (int) (offset % WINDOW);
    int first = Math.min(count, WINDOW - at);
    to.put(bytes, at, first).put(bytes, 0, count - first);
  }

  void clear() {
    start = 0;
    end = 0;
  }
}
