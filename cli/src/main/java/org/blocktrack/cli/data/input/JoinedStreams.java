package org.blocktrack.cli.data.input;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.SingleXZInputStream;

/**
 * The content of compressed streams that follow each other, as after {@code cat}. Zeros between and
 * after them are padding, as tapes and some downloads leave it.
 */
final class JoinedStreams extends InputStream {
  private final BufferedInputStream packed;
  private final FileSignature kind;
  private @Nullable InputStream current;

  JoinedStreams(BufferedInputStream packed, FileSignature kind) throws IOException {
    this.packed = packed;
    this.kind = kind;
    current = unpackOne();
  }

  /** Each of these stops reading at the end of its own stream. */
  private InputStream unpackOne() throws IOException {
    InputStream rest = CloseShieldInputStream.wrap(packed);
    return switch (kind) {
      case GZIP -> new GzipCompressorInputStream(rest);
      case BZIP2 -> new BZip2CompressorInputStream(rest);
      default -> new SingleXZInputStream(rest);
    };
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    while (current != null) {
      int count = current.read(bytes, offset, length);
      if (count >= 0) {
        return count;
      }
      current.close();
      current = skipPadding() ? unpackOne() : null;
    }
    return -1;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) == 1 ? one[0] & 0xff : -1;
  }

  /** Returns whether anything follows it. */
  private boolean skipPadding() throws IOException {
    int next;
    do {
      packed.mark(1);
      next = packed.read();
    } while (next == 0);
    packed.reset();
    return next > 0;
  }

  @Override
  public void close() throws IOException {
    try (packed) {
      if (current != null) {
        current.close();
      }
    }
  }
}
