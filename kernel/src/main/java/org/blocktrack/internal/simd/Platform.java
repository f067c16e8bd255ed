package org.blocktrack.internal.simd;

import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;

/** This JVM's backend, decided once and held in constants that the JIT folds. */
public final class Platform {
  private static final BackendChoice CHOICE = BackendChoice.forThisJvm();

  /** The vector width, or 0 for the scalar backend. */
  public static final int BITS = CHOICE.bits();

  public static final boolean FMA = CHOICE.fma();
  public static final String REASON = CHOICE.reason();

  /** Spare elements at the end of an array that one thread writes, against false sharing. */
  public static final int PADDING = 32;

  /** A cast to this tells C2 that a segment is off the heap, whatever else the JVM has run. */
  static final Class<? extends MemorySegment> NATIVE = MemorySegment.NULL.getClass();

  static final ByteOrder ORDER = ByteOrder.nativeOrder();

  private Platform() {}

  static float mulAdd(float a, float b, float c) {
    return FMA ? Math.fma(a, b, c) : a * b + c;
  }

  public static double mulAdd(double a, double b, double c) {
    return FMA ? Math.fma(a, b, c) : a * b + c;
  }
}
