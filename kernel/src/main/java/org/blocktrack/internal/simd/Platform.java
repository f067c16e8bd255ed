package org.blocktrack.internal.simd;

import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;

/** This JVM's backend, decided once and held in constants that the JIT folds. */
public final class Platform {
  private static final BackendChoice CHOICE = BackendChoice.forThisJvm();

  /** The vector width, or 0 for the scalar backend. */
  public static final int BITS = CHOICE.bits();

  public static final boolean FMA = CHOICE.fma();
  public static final String REASON = CHOICE.reason();

  /**
   * {@code plain} and {@code vector} keep to one form of the loops, so that each can be checked.
   */
  private static final String LOOPS = System.getProperty("blocktrack.loops", "auto");

  static final boolean VECTORS_AT_ONCE = BITS > 0 && LOOPS.equals("vector");

  /** Whether the plain loops run until the vector ones are compiled. */
  static final boolean WARMS_UP = BITS > 0 && !VECTORS_AT_ONCE && !LOOPS.equals("plain");

  /**
   * The vector loops keep their offsets in bytes within an int. A longer run is bound by memory in
   * any form.
   */
  static final int LONGEST_RUN = 1 << 27;

  /** Spare elements at the end of an array that one thread writes, against false sharing. */
  public static final int PADDING = 32;

  static final ByteOrder ORDER = ByteOrder.nativeOrder();

  /** Under a name that the build keeps in the variants for double. */
  static final ValueLayout.OfFloat FOUR_BYTE_REAL = ValueLayout.JAVA_FLOAT_UNALIGNED;

  private Platform() {}

  /** How many numbers of this many bytes are summed side by side, on any backend. */
  static int lanes(long bytes, int widestBits) {
    return Math.max(1, (int) (Math.min(BITS, widestBits) / Byte.SIZE / bytes));
  }

  static float asExponent(float value) {
    return Float.intBitsToFloat(Float.floatToRawIntBits(value) << 23);
  }

  static double asExponent(double value) {
    return Double.longBitsToDouble(Double.doubleToRawLongBits(value) << 52);
  }

  static float mulAdd(float a, float b, float c) {
    return FMA ? Math.fma(a, b, c) : a * b + c;
  }

  public static double mulAdd(double a, double b, double c) {
    return FMA ? Math.fma(a, b, c) : a * b + c;
  }
}
