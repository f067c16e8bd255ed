package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import java.util.Base64;
import java.util.stream.IntStream;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * A factor for each coordinate of the gradient, which gives features in small units steps as bold
 * as those in large ones. It amounts to a change of variables, so the problem and its optimum stay.
 * The factors are powers of two, so they add no rounding.
 *
 * <p>A feature's unit is the size of its values where it is not 0. Scaling by the mean square over
 * all rows would boost rare features too, and that makes sparse problems slower.
 */
public final class FeatureScaling {
  public static final FeatureScaling NONE = new FeatureScaling(new byte[0]);

  /** Scaling is used only if some feature that is not rare would gain this much. */
  private static final double WORTHWHILE = 16;

  private static final double RARE = 1 / 32.0;

  /** Leaves the factor and its inverse within float's range. */
  private static final int LARGEST_EXPONENT = 120;

  private final byte[] exponents;

  private FeatureScaling(byte[] exponents) {
    this.exponents = exponents;
  }

  public static FeatureScaling of(ColumnSizes columns) {
    LinearModel model = columns.model();
    int features = model.data().features();
    double floor = model.mu() / model.loss().curvature();
    double largest = 0;
    double smallestCommon = Double.POSITIVE_INFINITY;
    for (int j = 0; j < features; j++) {
      largest = Math.max(largest, columns.meanSquare(j));
      if (columns.density(j) >= RARE) {
        smallestCommon = Math.min(smallestCommon, columns.meanSquare(j) / columns.density(j));
      }
    }
    if (!(largest + floor >= WORTHWHILE * (smallestCommon + floor))) {
      return NONE;
    }
    byte[] exponents = new byte[features];
    for (int j = 0; j < features; j++) {
      if (columns.density(j) > 0) {
        double gain = (largest + floor) / (columns.meanSquare(j) / columns.density(j) + floor);
        exponents[j] =
            (byte) Math.clamp(Math.getExponent(gain * Math.sqrt(2)), 0, LARGEST_EXPONENT);
      }
    }
    return new FeatureScaling(exponents);
  }

  /** The inverse of {@link #toString}. */
  public static FeatureScaling parse(String text) {
    return new FeatureScaling(Base64.getDecoder().decode(text));
  }

  public boolean isNone() {
    return exponents.length == 0;
  }

  public double at(int coordinate) {
    return isNone() ? 1 : Math.scalb(1.0, exponents[coordinate]);
  }

  public double largest() {
    return IntStream.range(0, exponents.length).mapToDouble(this::at).max().orElse(1);
  }

  /** The factors, or their inverses, for the vector kernels; null if there is no scaling. */
  public @Nullable MemorySegment row(Workspace space, Element type, boolean inverse) {
    if (isNone()) {
      return null;
    }
    MemorySegment row = space.rows(1, exponents.length, type)[0];
    for (int j = 0; j < exponents.length; j++) {
      type.set(row, j, inverse ? 1 / at(j) : at(j));
    }
    return row;
  }

  @Override
  public String toString() {
    return Base64.getEncoder().encodeToString(exponents);
  }
}
