package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Base64;
import java.util.stream.IntStream;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Layout;
import org.blocktrack.internal.memory.Stride;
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

  /** Of the most that a loss can be curved, this share is taken to remain along an intercept. */
  private static final double CURVATURE_LEFT = 1 / 8.0;

  /** Leaves the factor and its inverse within float's range. */
  private static final int LARGEST_EXPONENT = 120;

  private final byte[] exponents;

  /** How many weights of one feature lie side by side. */
  private final int run;

  private FeatureScaling(byte[] exponents) {
    this(exponents, 1);
  }

  private FeatureScaling(byte[] exponents, int run) {
    this.exponents = exponents;
    this.run = run;
  }

  /** The same factors, for weights that lie so. */
  public FeatureScaling laidOut(Layout layout) {
    return new FeatureScaling(exponents, layout.byFeature() ? layout.classes() : 1);
  }

  /** An exact block of a quadratic has no noise for a rare feature to amplify. */
  static FeatureScaling ofDiagonal(double[] diagonal) {
    double largest = Arrays.stream(diagonal).max().orElseThrow();
    byte[] exponents = new byte[diagonal.length];
    boolean worthwhile = false;
    for (int j = 0; j < diagonal.length; j++) {
      exponents[j] = diagonal[j] > 0 ? exponentOf(largest / diagonal[j]) : 0;
      worthwhile |= exponents[j] > 1;
    }
    return worthwhile ? new FeatureScaling(exponents) : NONE;
  }

  static FeatureScaling of(ColumnSizes columns) {
    byte[] exponents = forUnits(columns);
    if (columns.model().intercepts().exist()) {
      int last = exponents.length - 1;
      exponents[last] = (byte) Math.max(exponents[last], forIntercept(columns, last));
    }
    return Arrays.equals(exponents, new byte[exponents.length])
        ? NONE
        : new FeatureScaling(exponents);
  }

  /**
   * Features that are not centred can offset a free intercept, along a direction that μ hardly
   * curves. This factor gives it most of μ back, and about doubles the smoothness at worst.
   */
  private static byte forIntercept(ColumnSizes columns, int last) {
    LinearModel model = columns.model();
    double squaredMean =
        IntStream.range(0, last).mapToDouble(j -> columns.mean(j) * columns.mean(j)).sum();
    double unit = columns.squaredUnit(last);
    // Each of many classes has only its share of the rows to curve its intercept.
    double curvature =
        Math.min(CURVATURE_LEFT * model.loss().curvature(), 1.0 / model.loss().margins());
    return exponentOf(Math.max(squaredMean, model.mu() / curvature) / unit);
  }

  private static byte exponentOf(double gain) {
    return (byte)
        (gain > 1 ? Math.min(Math.getExponent(gain * Math.sqrt(2)), LARGEST_EXPONENT) : 0);
  }

  private static byte[] forUnits(ColumnSizes columns) {
    LinearModel model = columns.model();
    int features = model.data().features();
    double floor = model.mu() / model.loss().curvature();
    double largest = 0;
    double smallestCommon = Double.POSITIVE_INFINITY;
    for (int j = 0; j < features; j++) {
      largest = Math.max(largest, columns.meanSquare(j));
      if (columns.density(j) >= RARE) {
        smallestCommon = Math.min(smallestCommon, columns.squaredUnit(j));
      }
    }
    boolean worthwhile = largest + floor >= WORTHWHILE * (smallestCommon + floor);
    byte[] exponents = new byte[features];
    for (int j = 0; worthwhile && j < features; j++) {
      if (columns.density(j) > 0) {
        exponents[j] = exponentOf((largest + floor) / (columns.squaredUnit(j) + floor));
      }
    }
    return exponents;
  }

  /** The inverse of {@link #toString}. */
  public static FeatureScaling parse(String text) {
    return new FeatureScaling(Base64.getDecoder().decode(text));
  }

  public boolean isNone() {
    return exponents.length == 0;
  }

  public double at(int coordinate) {
    return isNone() ? 1 : Math.scalb(1.0, exponents[coordinate / run % exponents.length]);
  }

  /** Of the coordinates that μ applies to. */
  public double largest(Intercepts free) {
    return IntStream.range(0, exponents.length * run)
        .filter(j -> !free.include(j))
        .mapToDouble(this::at)
        .max()
        .orElse(1);
  }

  /** The factors, or their inverses, for the vector kernels; null if there is no scaling. */
  public @Nullable MemorySegment row(Workspace space, Element type, boolean inverse, int length) {
    if (isNone()) {
      return null;
    }
    MemorySegment row = space.rows(1, length, type)[0];
    for (int j = 0, one = Stride.of(1); j < length; j += one) {
      type.set(row, j, inverse ? 1 / at(j) : at(j));
    }
    return row;
  }

  @Override
  public String toString() {
    return Base64.getEncoder().encodeToString(exponents);
  }
}
