package org.blocktrack.internal.store;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;

/** CRC-32C over segments of any kind and size. */
public final class Checksums {

  private Checksums() {}

  public static int of(List<MemorySegment> segments) {
    CRC32C checksum = new CRC32C();
    Chunks chunks = new Chunks();
    try (OutputStream sink = new CheckedOutputStream(OutputStream.nullOutputStream(), checksum)) {
      for (MemorySegment segment : segments) {
        chunks.write(segment, sink);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return (int) checksum.getValue();
  }

  public static String text(List<MemorySegment> segments) {
    return "checksum " + Integer.toHexString(of(segments));
  }
}
