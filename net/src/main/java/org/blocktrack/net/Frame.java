package org.blocktrack.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.nio.ByteBuffer;

/**
 * The unit that travels inside TLS: a byte for its type, the payload's length in four, two numbers
 * of eight, and the payload. One is filled again and again.
 */
final class Frame {
  static final int HEADER = 1 + Integer.BYTES + 2 * Long.BYTES;

  /** With its header, it fills four records of TLS. */
  static final int LONGEST_DATA = (64 << 10) - HEADER - 256;

  private static final int LONGEST_TEXT = 4096;

  enum Type {
    /**
     * The sender's generation and the bytes that it has received; then its incarnation, the one
     * that it knows of the receiver, and its purpose.
     */
    HELLO("hello", 2 * Long.BYTES, LONGEST_TEXT),
    /** The place of the payload in the stream, and the bytes that the sender has consumed. */
    DATA("data", 1, LONGEST_DATA),
    /** The member for whom the sender waits or −1, and the bytes that it has consumed. */
    HEARTBEAT("heartbeat", 0, 0),
    /** The {@link Farewell}'s kind, and its reason. */
    GOODBYE("goodbye", 0, LONGEST_TEXT),
    /** The sender has read a goodbye. */
    SEEN("goodbye", 0, 0);

    private static final Type[] ALL = values();

    final String kind;
    private final int shortest;
    private final int longest;

    Type(String kind, int shortest, int longest) {
      this.kind = kind;
      this.shortest = shortest;
      this.longest = longest;
    }

    @SuppressWarnings("EnumOrdinal")
    byte code() {
      return (byte) ordinal();
    }
  }

  /** The header, and then the payload. */
  final byte[] bytes = new byte[HEADER + LONGEST_DATA];

  private final ByteBuffer view = ByteBuffer.wrap(bytes);

  Type type() {
    return Type.ALL[bytes[0]];
  }

  int length() {
    return view.getInt(1);
  }

  /** Numbers 0 and 1 are the header's, and any others start the payload. */
  long number(int index) {
    return view.getLong(1 + Integer.BYTES + index * Long.BYTES);
  }

  Frame set(Type type, int length, long... numbers) {
    view.clear().put(type.code()).putInt(length);
    for (long number : numbers) {
      view.putLong(number);
    }
    return this;
  }

  /** Ends the payload with a text, or as much of it as fits. */
  Frame append(String text) {
    byte[] encoded = text.getBytes(UTF_8);
    int count = Math.min(encoded.length, LONGEST_TEXT - length());
    System.arraycopy(encoded, 0, bytes, HEADER + length(), count);
    view.putInt(1, length() + count);
    return this;
  }

  /** Without the characters by which a peer could steer a terminal. */
  String text() {
    int skipped = type().shortest;
    return new String(bytes, HEADER + skipped, length() - skipped, UTF_8)
        .replaceAll("[\\p{Cc}\\p{Cf}]", "?");
  }

  /** No length that a header names makes it take memory. */
  Frame read(InputStream in) throws IOException {
    var whole = new DataInputStream(in);
    whole.readFully(bytes, 0, HEADER);
    if (bytes[0] < 0 || bytes[0] >= Type.ALL.length) {
      throw new ProtocolException("a frame of the unknown type " + bytes[0]);
    }
    if (length() < type().shortest || length() > type().longest) {
      throw new ProtocolException("a frame with the absurd length " + length());
    }
    whole.readFully(bytes, HEADER, length());
    return this;
  }
}
