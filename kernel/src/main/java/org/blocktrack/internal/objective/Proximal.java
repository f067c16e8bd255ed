package org.blocktrack.internal.objective;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.gradient.Intercepts;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Layout;
import org.blocktrack.internal.memory.Stride;
import org.jspecify.annotations.Nullable;

/**
 * The term l1 |x|₁ with every coordinate confined to [lower, upper], but for free intercepts.
 * Coordinates are numbered in the solver's layout.
 *
 * @param each ends for each coordinate, in place of the common ones
 * @param hosts a term of the host's in place of all that, which the methods here leave out
 */
public record Proximal(
    double l1,
    double lower,
    double upper,
    Intercepts free,
    @Nullable Ends each,
    @Nullable HostTerm hosts) {
  public static final Proximal NONE =
      new Proximal(
          0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Intercepts.NONE, null, null);

  /** The ends, in the host's order. */
  public record Ends(double[] lower, double[] upper, Layout layout) {
    /** Copies them. */
    public static Ends checked(double[] lower, double[] upper, Layout layout) {
      Ends ends = new Ends(lower.clone(), upper.clone(), layout);
      int n = layout.classes() * layout.features();
      Require.that(
          lower.length == n && upper.length == n,
          "Give " + n + " lower and upper bounds, one for each coordinate.");
      for (int j = 0; j < n; j++) {
        if (!(ends.lower[j] <= ends.upper[j]
            && ends.lower[j] < NONE.upper
            && ends.upper[j] > NONE.lower)) {
          throw new IllegalArgumentException(
              "The bounds of coordinate %s, %s and %s, hold no number. Mend them."
                  .formatted(j, lower[j], upper[j]));
        }
      }
      return ends;
    }
  }

  /** The same term, for this objective's intercepts and layout. */
  public Proximal on(SmoothObjective objective) {
    Ends placed = each == null ? null : new Ends(each.lower, each.upper, objective.layout());
    return new Proximal(l1, lower, upper, objective.intercepts(), placed, hosts);
  }

  public Proximal withL1(double lambda) {
    return new Proximal(lambda, lower, upper, free, each, hosts);
  }

  public Proximal with(HostTerm term) {
    return new Proximal(l1, lower, upper, free, each, term);
  }

  public Proximal withBox(double low, double high) {
    return new Proximal(l1, low, high, free, null, hosts);
  }

  public Proximal withEnds(Ends ends) {
    return new Proximal(l1, NONE.lower, NONE.upper, free, ends, hosts);
  }

  /** The proximal map of step × the term, for one coordinate. */
  public double apply(int coordinate, double value, double step) {
    double threshold = step * l1At(coordinate);
    return confine(coordinate, value - Math.max(-threshold, Math.min(threshold, value)));
  }

  public double l1At(int coordinate) {
    return free.include(coordinate) ? 0 : l1;
  }

  public double lowerAt(int coordinate) {
    return free.include(coordinate)
        ? NONE.lower
        : each == null ? lower : each.lower[each.layout.coordinateAt(coordinate)];
  }

  public double upperAt(int coordinate) {
    return free.include(coordinate)
        ? NONE.upper
        : each == null ? upper : each.upper[each.layout.coordinateAt(coordinate)];
  }

  public double confine(int coordinate, double value) {
    // Math.clamp would refuse the ends 0 and −0.
    return Math.min(Math.max(value, lowerAt(coordinate)), upperAt(coordinate));
  }

  /** Moves the doubles that lie outside the box, or within this share of an end, onto that end. */
  public void snap(MemorySegment doubles, int length, double share) {
    for (int j = 0, one = Stride.of(1); hasBox() && j < length; j += one) {
      double value = Element.DOUBLE.get(doubles, j);
      double low = lowerAt(j);
      double high = upperAt(j);
      // An infinite end gives NaN, which no value is beyond.
      if (value <= low + share * Math.abs(low)) {
        Element.DOUBLE.set(doubles, j, low);
      } else if (value >= high - share * Math.abs(high)) {
        Element.DOUBLE.set(doubles, j, high);
      }
    }
  }

  public boolean hasBox() {
    return lower != NONE.lower || upper != NONE.upper || each != null;
  }

  public boolean isNone() {
    return l1 == 0 && !hasBox();
  }

  /** Whether the same weights can meet the same kinks under both. */
  public boolean hasTheKinksOf(Proximal other) {
    return (l1 > 0) == (other.l1 > 0)
        && lower == other.lower
        && upper == other.upper
        && Objects.equals(hosts, other.hosts)
        && (each == null
            ? other.each == null
            : other.each != null
                && Arrays.equals(each.lower, other.each.lower)
                && Arrays.equals(each.upper, other.each.upper));
  }

  public boolean excludesZero() {
    return each == null
        ? lower > 0 || upper < 0
        : IntStream.range(0, each.lower.length)
            .anyMatch(j -> each.lower[j] > 0 || each.upper[j] < 0);
  }

  /** Whether the term alone keeps every coordinate but the intercepts from running off. */
  public boolean holdsAll() {
    if (l1 > 0 || each == null) {
      return l1 > 0 || Double.isFinite(upper - lower);
    }
    for (int j = 0; j < each.lower.length; j++) {
      if (!free.include(j) && !Double.isFinite(upperAt(j) - lowerAt(j))) {
        return false;
      }
    }
    return true;
  }
}
