package org.blocktrack.internal.store;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.List;
import java.util.zip.CRC32C;

/** CRC-32C over segments of any kind and size. */
public final class Checksums {
  private static final int CHUNK = 1 << 16;

  private Checksums() {}

  public static int of(List<MemorySegment> segments) {
    CRC32C checksum = new CRC32C();
    byte[] chunk = new byte[CHUNK];
    for (MemorySegment segment : segments) {
      for (long at = 0; at < segment.byteSize(); at += CHUNK) {
        int length = (int) Math.min(CHUNK, segment.byteSize() - at);
        MemorySegment.copy(segment, ValueLayout.JAVA_BYTE, at, chunk, 0, length);
        checksum.update(chunk, 0, length);
      }
    }
    return (int) checksum.getValue();
  }

  public static String text(List<MemorySegment> segments) {
    return "checksum " + Integer.toHexString(of(segments));
  }
}
