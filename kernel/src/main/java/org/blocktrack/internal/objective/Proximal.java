package org.blocktrack.internal.objective;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.gradient.FeatureScaling;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Stride;

/** The term l1 |x|₁ with every coordinate confined to [lower, upper]. */
public record Proximal(double l1, double lower, double upper) {
  public static final Proximal NONE =
      new Proximal(0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** The proximal map of step × the term, for one coordinate. */
  public double apply(double value, double step) {
    return confine(Math.copySign(Math.max(Math.abs(value) - step * l1, 0), value));
  }

  /** The same for a whole row, in place. */
  public void apply(
      Element type, MemorySegment row, int length, double step, FeatureScaling scaling) {
    for (int j = 0, one = Stride.of(1); j < length && !isNone(); j += one) {
      type.set(row, j, apply(type.get(row, j), step * scaling.at(j)));
    }
  }

  /** Moves the doubles that lie outside the box, or within this share of an end, onto that end. */
  public void snap(MemorySegment doubles, int length, double share) {
    if (lower == NONE.lower && upper == NONE.upper) {
      return;
    }
    // An infinite end gives NaN, which no value is beyond.
    double nearLower = lower + share * Math.abs(lower);
    double nearUpper = upper - share * Math.abs(upper);
    for (int j = 0, one = Stride.of(1); j < length; j += one) {
      double value = Element.DOUBLE.get(doubles, j);
      Element.DOUBLE.set(
          doubles, j, value <= nearLower ? lower : value >= nearUpper ? upper : value);
    }
  }

  public boolean isNone() {
    return l1 == 0 && lower == NONE.lower && upper == NONE.upper;
  }

  public double confine(double value) {
    return Math.clamp(value, lower, upper);
  }
}
