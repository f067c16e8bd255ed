package org.blocktrack.internal.simd;

import static org.blocktrack.internal.simd.Lanes.SIZE;
import static org.blocktrack.internal.simd.Lanes.STORED;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.memory.Element;

/** The words of {@link Lanes} for one number, with the same rounding. */
@SuppressWarnings("cast")
final class OneLane {
  private OneLane() {}

  static float load(MemorySegment from, long at) {
    return (float) Element.read(from, at * SIZE, SIZE);
  }

  static float entries(MemorySegment from, long at) {
    return (float) Element.read(from, at * STORED, STORED);
  }

  static void store(MemorySegment to, long at, float value) {
    Element.write(to, at * SIZE, SIZE, value);
  }

  static float read(float[] from, int at) {
    return from[at];
  }

  static void write(float[] to, int at, float value) {
    to[at] = value;
  }

  static float splat(double value) {
    return (float) value;
  }

  static float mulAdd(float left, float right, float addend) {
    return Platform.mulAdd(left, right, addend);
  }

  static float plus(float left, float right) {
    return left + right;
  }

  static float minus(float left, float right) {
    return left - right;
  }

  static float times(float left, float right) {
    return left * right;
  }

  static float over(float left, float right) {
    return left / right;
  }

  static float min(float left, float right) {
    return Math.min(left, right);
  }

  static float max(float left, float right) {
    return Math.max(left, right);
  }

  static float abs(float value) {
    return Math.abs(value);
  }

  static float ifLess(float left, float right, float then, float otherwise) {
    return left < right ? then : otherwise;
  }

  static float asExponent(float value) {
    return Platform.asExponent(value);
  }
}
