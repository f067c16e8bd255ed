package org.blocktrack.internal.simd;

import static org.blocktrack.internal.simd.Lanes.COUNT;
import static org.blocktrack.internal.simd.Lanes.SIZE;
import static org.blocktrack.internal.simd.Lanes.asExponent;
import static org.blocktrack.internal.simd.Lanes.ifLess;
import static org.blocktrack.internal.simd.Lanes.max;
import static org.blocktrack.internal.simd.Lanes.min;
import static org.blocktrack.internal.simd.Lanes.minus;
import static org.blocktrack.internal.simd.Lanes.mulAdd;
import static org.blocktrack.internal.simd.Lanes.over;
import static org.blocktrack.internal.simd.Lanes.plus;
import static org.blocktrack.internal.simd.Lanes.read;
import static org.blocktrack.internal.simd.Lanes.splat;
import static org.blocktrack.internal.simd.Lanes.times;
import static org.blocktrack.internal.simd.Lanes.write;

import jdk.incubator.vector.FloatVector;
import org.blocktrack.internal.memory.Stride;

/**
 * The slopes of the logistic loss and of softmax, and Poisson's mean. The exponential is our own,
 * since the bits of Math.exp and lanewise(EXP) depend on the JIT tier. An array needs room for two
 * more vectors, and what lies there is spoilt.
 */
@SuppressWarnings({"cast", "ComplexBooleanConstant"})
final class Exponentials {
  /** e^−50 is below double's rounding, yet far from making a float gradient subnormal. */
  private static final double CUT_OFF = 50;

  private static final double LOG2_E = 1.4426950408889634;

  /** It has so few bits that its multiples are exact. */
  private static final double LN2_HIGH = SIZE == 4 ? 0x1.62e4p-1 : 0x1.62e42feep-1;

  private static final double LN2_LOW = 0x1.62e42feep-1 - LN2_HIGH + 0x1.a39ef35793c76p-33;

  /** Adding this rounds to a whole number, and leaves its exponent field in the low bits. */
  private static final double ROUNDER = SIZE == 4 ? 0x1.8p23 + 127 : 0x1.8p52 + 1023;

  private static final int MOST_PAIRS = 6;

  /** Of terms after the first two. That is exact to rounding on |r| ≤ ln(2)/2. */
  private static final int PAIRS = SIZE == 4 ? 3 : MOST_PAIRS;

  /** Taylor's series, from the highest power down. */
  private static final float[] SERIES = new float[2 * MOST_PAIRS + 2];

  static {
    long factorial = 1;
    for (int power = 0; power < 2 * PAIRS + 2; factorial *= ++power) {
      SERIES[2 * PAIRS + 1 - power] = (float) (1.0 / (double) factorial);
    }
  }

  private Exponentials() {}

  /** Comparing is quicker than Java's min and max. */
  private static FloatVector cutOff(FloatVector z) {
    return Platform.BITS == 128
        ? max(min(z, splat(CUT_OFF)), splat(-CUT_OFF))
        : ifLess(z, splat(-CUT_OFF), splat(-CUT_OFF), ifLess(splat(CUT_OFF), z, splat(CUT_OFF), z));
  }

  /** The odd and the even terms are summed apart, so that the two chains overlap. */
  private static void exponentiate(FloatVector given, float[] out, int place) {
    FloatVector exponent = given;
    FloatVector power = cutOff(exponent);
    FloatVector shifted = mulAdd(power, splat(LOG2_E), splat(ROUNDER));
    FloatVector rounded = minus(shifted, splat(ROUNDER));
    FloatVector rest = mulAdd(rounded, splat(-LN2_HIGH), power);
    rest = mulAdd(rounded, splat(-LN2_LOW), rest);
    FloatVector square = times(rest, rest);
    FloatVector odd = splat(SERIES[0]);
    FloatVector even = splat(SERIES[1]);
    for (int pair = 0; pair < MOST_PAIRS; pair++) {
      if (pair < PAIRS) {
        odd = mulAdd(square, odd, splat(SERIES[2 * pair + 2]));
        even = mulAdd(square, even, splat(SERIES[2 * pair + 3]));
      }
    }
    write(out, place, times(mulAdd(rest, odd, even), asExponent(shifted)));
  }

  /** Replaces each margin z by exp(scale z). For double precision. */
  public static void exponentials(float[] margins, int count, double scale) {
    boolean near = true;
    for (int r = 0; r < count; r++) {
      near &= Math.abs(margins[r] * scale) < CUT_OFF;
    }
    if (near) {
      powers(margins, clearPadding(margins, 0, count), scale);
    }
    for (int r = 0; !near && r < count; r++) {
      margins[r] = (float) StrictMath.exp(margins[r] * scale);
    }
  }

  @InLanes
  private static void powers(float[] margins, int count, double scale) {
    for (int r = 0; r < count; r += COUNT) {
      exponentiate(times(read(margins, r), splat(scale)), margins, r);
    }
  }

  /** Replaces each margin z by −weight v / (1 + exp(scale v z)). False if one was not finite. */
  public static boolean slopes(
      float[] margins, float[] labels, int count, double scale, double weight) {
    int end = clearPadding(margins, 0, count);
    logistic(margins, labels, end, scale, weight);
    return isZero(margins, end);
  }

  /** Returns the count with the rest of its last vector, where stale values must do no harm. */
  private static int clearPadding(float[] values, int from, int count) {
    int padded = (count + COUNT - 1) & -COUNT;
    for (int r = count; r < padded; r += Stride.of(1)) {
      values[from + r] = 0;
    }
    return padded;
  }

  private static boolean isZero(float[] values, int vectorAt) {
    float sum = 0;
    for (int lane = 0; lane < COUNT; lane++) {
      sum += values[vectorAt + lane];
    }
    return sum == 0;
  }

  /** The vector after the margins becomes 0 if they are finite. */
  @InLanes
  private static void logistic(
      float[] margins, float[] labels, int count, double scale, double weight) {
    FloatVector zeroIfFinite = splat(0);
    for (int r = 0; r < count; r += COUNT) {
      FloatVector label = read(labels, r);
      FloatVector margin = read(margins, r);
      zeroIfFinite = mulAdd(margin, splat(0), zeroIfFinite);
      exponentiate(times(times(margin, splat(scale)), label), margins, r);
      write(margins, r, over(times(label, splat(-weight)), plus(read(margins, r), splat(1))));
    }
    write(margins, (count + COUNT - 1) & -COUNT, zeroIfFinite);
  }

  /**
   * Replaces the margins of each row, laid out as {@link RowKernels#margins} writes them, by weight
   * × their softmax at this scale. False if one was not finite. For double precision.
   */
  public static boolean probabilities(
      float[] margins, int classes, int count, double scale, double weight) {
    int pitch = RowKernels.padded(count);
    for (int c = 0; c < classes; c++) {
      clearPadding(margins, c * pitch, count);
    }
    softmax(margins, classes, pitch, count, scale, weight);
    return isZero(margins, classes * pitch);
  }

  /** As in {@link #logistic}, the vector after the margins tells whether they are finite. */
  @InLanes
  private static void softmax(
      float[] margins, int classes, int pitch, int count, double scale, double weight) {
    int end = classes * pitch;
    FloatVector zeroIfFinite = splat(0);
    for (int r = 0; r < count; r += COUNT) {
      FloatVector top = splat(Double.NEGATIVE_INFINITY);
      for (int at = r; at < end; at += pitch) {
        FloatVector margin = read(margins, at);
        zeroIfFinite = mulAdd(margin, splat(0), zeroIfFinite);
        top = max(times(margin, splat(scale)), top);
      }
      FloatVector sum = splat(0);
      for (int at = r; at < end; at += pitch) {
        exponentiate(minus(times(read(margins, at), splat(scale)), top), margins, at);
        sum = plus(read(margins, at), sum);
      }
      FloatVector factor = over(splat(weight), sum);
      for (int at = r; at < end; at += pitch) {
        write(margins, at, times(read(margins, at), factor));
      }
    }
    write(margins, end, zeroIfFinite);
  }
}
