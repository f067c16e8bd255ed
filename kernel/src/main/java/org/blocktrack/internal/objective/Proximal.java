package org.blocktrack.internal.objective;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.gradient.Intercepts;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Stride;

/** The term l1 |x|₁ with every coordinate confined to [lower, upper], but for free intercepts. */
public record Proximal(double l1, double lower, double upper, Intercepts free) {
  public static final Proximal NONE =
      new Proximal(0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Intercepts.NONE);

  /** The proximal map of step × the term, for one coordinate. */
  public double apply(int coordinate, double value, double step) {
    double threshold = step * l1At(coordinate);
    return confine(coordinate, value - Math.max(-threshold, Math.min(threshold, value)));
  }

  public double l1At(int coordinate) {
    return free.include(coordinate) ? 0 : l1;
  }

  public double confine(int coordinate, double value) {
    return free.include(coordinate) ? value : Math.clamp(value, lower, upper);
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
      if (!free.include(j) && (value <= nearLower || value >= nearUpper)) {
        Element.DOUBLE.set(doubles, j, value <= nearLower ? lower : upper);
      }
    }
  }

  public boolean isNone() {
    return l1 == 0 && lower == NONE.lower && upper == NONE.upper;
  }

  public boolean excludesZero() {
    return lower > 0 || upper < 0;
  }
}
