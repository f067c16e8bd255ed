package org.blocktrack.cli.data.format;

import java.nio.ByteBuffer;

/** The kinds of number in IDX and npy arrays, named as NumPy names them. */
enum ElementType {
  B1,
  U1,
  I1,
  U2,
  I2,
  U4,
  I4,
  U8,
  I8,
  F2,
  F4,
  F8;

  final int bytes = name().charAt(1) - '0';
  final boolean floating = name().startsWith("F");

  /** Widens the first elements of the buffer, in its byte order. */
  void decode(ByteBuffer buffer, double[] values, int count) {
    // Images are the large case, and get a loop that the compiler can vectorise.
    if (this == U1) {
      byte[] raw = buffer.array();
      int offset = buffer.arrayOffset();
      for (int k = 0; k < count; k++) {
        values[k] = raw[offset + k] & 0xff;
      }
    } else {
      for (int k = 0; k < count; k++) {
        values[k] = valueAt(buffer, k * bytes);
      }
    }
  }

  private double valueAt(ByteBuffer buffer, int at) {
    return switch (this) {
      case B1, U1 -> Byte.toUnsignedInt(buffer.get(at));
      case I1 -> buffer.get(at);
      case U2 -> buffer.getChar(at);
      case I2 -> buffer.getShort(at);
      case U4 -> (double) Integer.toUnsignedLong(buffer.getInt(at));
      case I4 -> buffer.getInt(at);
      case U8 -> unsigned(buffer.getLong(at));
      case I8 -> (double) buffer.getLong(at);
      case F2 -> Float.float16ToFloat(buffer.getShort(at));
      case F4 -> buffer.getFloat(at);
      case F8 -> buffer.getDouble(at);
    };
  }

  private static double unsigned(long bits) {
    // Halving keeps the lowest bit, which can decide the rounding.
    return bits >= 0 ? (double) bits : 2 * (double) ((bits >>> 1) | (bits & 1));
  }
}
