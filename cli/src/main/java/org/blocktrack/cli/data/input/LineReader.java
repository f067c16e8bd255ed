package org.blocktrack.cli.data.input;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.apache.commons.io.IOUtils;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.Limits;
import org.blocktrack.model.internal.text.MessageText;

/** Walks a text's lines in place, without making strings. Lines end in LF, CRLF or CR. */
public final class LineReader implements AutoCloseable {
  private static final byte[] BYTE_ORDER_MARK = {(byte) 0xef, (byte) 0xbb, (byte) 0xbf};
  private static final byte[] CODE_FENCE = {'`', '`', '`'};
  private static final byte END_OF_DOS_FILE = 0x1a;

  private final TextFile file;
  private final InputStream stream;
  private byte[] bytes = new byte[1 << 16];
  private int start;
  private int end;
  private int nextLine;
  private int filled;
  private boolean drained;
  private long number;
  private long linesRead;

  LineReader(TextFile file, InputStream stream) {
    this.file = file;
    this.stream = stream;
  }

  /** Moves to the next line that is neither blank nor a Markdown fence. */
  public boolean next() {
    for (int blank = 0; blank <= Limits.BLANK_LINES_IN_A_ROW; blank++) {
      start = nextLine;
      number = linesRead + 1;
      if (!extend()) {
        return false;
      }
      // Files that were joined with cat have a mark on later lines too.
      if (startsWith(BYTE_ORDER_MARK)) {
        start += BYTE_ORDER_MARK.length;
      }
      if (!isBlank() && !startsWith(CODE_FENCE)) {
        return true;
      }
    }
    throw refuse(
        "over " + MessageText.count(Limits.BLANK_LINES_IN_A_ROW, "blank line") + "; remove them");
  }

  /** Adds the following line to this one. Offsets taken before are no longer valid. */
  boolean extend() {
    int at = lineEnd(nextLine);
    // One byte beyond the end is needed to tell CR from CRLF.
    while (at >= filled - 1 && !drained) {
      at = lineEnd(at - refill());
    }
    if (nextLine == filled) {
      return false;
    }
    end = at;
    boolean crlf = at + 1 < filled && bytes[at] == '\r' && bytes[at + 1] == '\n';
    nextLine = Math.min(filled, at + (crlf ? 2 : 1));
    linesRead++;
    return true;
  }

  private int lineEnd(int from) {
    byte[] text = bytes;
    int limit = filled;
    for (int at = from; at < limit; at++) {
      if (text[at] <= '\r' && (text[at] == '\n' || text[at] == '\r')) {
        return at;
      }
    }
    return limit;
  }

  /** Reads more, and returns how far the bytes in the buffer moved down. */
  private int refill() {
    int shift = start;
    System.arraycopy(bytes, shift, bytes, 0, filled - shift);
    start = 0;
    nextLine -= shift;
    filled -= shift;
    if (filled == bytes.length) {
      if (filled >= Limits.LINE_BYTES) {
        throw refuse(
            "the line is over the limit of %s; break it up, or save rows this wide as npy"
                .formatted(MessageText.size(Limits.LINE_BYTES)));
      }
      bytes = Arrays.copyOf(bytes, 2 * filled);
    }
    try {
      filled += stream.readNBytes(bytes, filled, bytes.length - filled);
    } catch (IOException e) {
      throw file.failure(e);
    }
    drained = filled < bytes.length;
    return shift;
  }

  private boolean isBlank() {
    int at = start;
    while (at < end && (isSpace(bytes[at]) || bytes[at] == END_OF_DOS_FILE)) {
      at++;
    }
    return at == end;
  }

  public static boolean isSpace(byte b) {
    return b == ' ' || b == '\t';
  }

  public boolean startsWith(byte[] prefix) {
    return end - start >= prefix.length
        && bytes[start] == prefix[0]
        && Arrays.equals(bytes, start, start + prefix.length, prefix, 0, prefix.length);
  }

  public byte[] bytes() {
    return bytes;
  }

  public int start() {
    return start;
  }

  public int end() {
    return end;
  }

  /** The line's number, from 1. */
  public long number() {
    return number;
  }

  public String text(int from, int to) {
    return file.decode(bytes, from, to);
  }

  /** The bytes as characters, one each, for a look at the line's form alone. */
  public String latin1(int from, int to) {
    return new String(bytes, from, to - from, StandardCharsets.ISO_8859_1);
  }

  /** The whole line. */
  public String latin1() {
    return latin1(start(), end());
  }

  public String place() {
    return file.input().name() + ", line " + number;
  }

  public BadInputException refuse(String problem) {
    return new BadInputException(place() + ": " + problem);
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(stream);
  }
}
