package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Stride;

/**
 * Minimises f over the free intercepts alone. What that leaves is μ-strongly convex in the other
 * weights, so its gradient bounds the gap.
 */
public final class BestIntercepts {
  /** A gradient within so many roundings of 0 is 0. */
  private static final double ROUNDINGS = 8;

  /** For softmax, the classes' scales are renewed so often, after so many steps each time. */
  private static final int ROUNDS = 12;

  private static final int STEPS_A_ROUND = 40;

  private final Resources resources;
  private final Intercepts free;
  private final KeptMargins margins;
  private final QuasiNewton minimiser;
  private final MemorySegment move;
  private final MemorySegment slope;
  private final MemorySegment settled;

  public BestIntercepts(Resources resources, Intercepts free, KeptMargins margins) {
    this.resources = resources;
    this.free = free;
    this.margins = margins;
    minimiser = new QuasiNewton(resources.space(), Element.DOUBLE, free.count(), STEPS_A_ROUND);
    move = resources.space().doubles(free.count());
    slope = resources.space().doubles(free.count());
    settled = resources.space().doubles(resources.features());
  }

  /** The kept margins must be those of x. */
  Optional<double[]> from(MemorySegment x) {
    return search()
        .map(shifts -> shifted(settled.copyFrom(x), shifts).toArray(ValueLayout.JAVA_DOUBLE));
  }

  /** As {@link Evaluator#settleIntercepts} says. Infinite if no minimum is found. */
  double settle(Evaluator evaluator, MemorySegment x, MemorySegment gradient) {
    double[] shifts = search().orElse(null);
    if (shifts == null) {
      return Double.POSITIVE_INFINITY;
    }
    // By convexity, f falls by no more than its tangent does.
    double fall = 0;
    for (int c = 0; c < shifts.length; c += Stride.of(1)) {
      fall -= shifts[c] * Element.DOUBLE.get(gradient, free.coordinate(c));
    }
    evaluator.evaluate(shifted(settled.copyFrom(x), shifts), gradient.fill((byte) 0));
    resources.exchange().sum(gradient, resources.features());
    for (int c = 0; c < shifts.length; c += Stride.of(1)) {
      Element.DOUBLE.set(gradient, free.coordinate(c), 0);
    }
    return Math.max(0, fall);
  }

  private MemorySegment shifted(MemorySegment point, double[] shifts) {
    for (int c = 0; c < shifts.length; c += Stride.of(1)) {
      int j = free.coordinate(c);
      Element.DOUBLE.set(point, j, Element.DOUBLE.get(point, j) + shifts[c]);
    }
    return point;
  }

  /** How far each intercept is from its best. Collective. */
  public Optional<double[]> search() {
    if (free.count() > 1) {
      return searchAll();
    }
    OptionalDouble root = searchOne(ROUNDINGS * Element.DOUBLE.epsilon());
    return root.isPresent() ? Optional.of(new double[] {root.getAsDouble()}) : Optional.empty();
  }

  /**
   * For a single intercept, until its slope is this share of the size of the rows' slopes.
   * Collective.
   */
  public OptionalDouble searchOne(double share) {
    return RootSearch.of(shift -> slopeOfOne(shift, share), margins.curvature());
  }

  private double slopeOfOne(double shift, double share) {
    KeptMargins.Slopes slopes = margins.at(new double[] {shift});
    double noise = share * slopes.sizes()[0];
    return Double.isFinite(noise) && Math.abs(slopes.gradient()[0]) <= noise
        ? 0
        : slopes.gradient()[0];
  }

  private Optional<double[]> searchAll() {
    double[] shifts = new double[free.count()];
    for (int round = 0; ; round++) {
      KeptMargins.Slopes slopes = margins.at(shifts);
      double steepest = Arrays.stream(slopes.gradient()).map(Math::abs).max().orElseThrow();
      if (steepest <= ROUNDINGS * slopes.noise()) {
        return Optional.of(shifts);
      }
      if (round == ROUNDS || Double.isNaN(steepest)) {
        return Optional.empty();
      }
      shifts = improved(shifts, slopes);
    }
  }

  /** The size of a class's slopes is about its curvature, by which the search is scaled. */
  private double[] improved(double[] shifts, KeptMargins.Slopes start) {
    double feature = Math.sqrt(margins.curvature());
    double[] scales =
        Arrays.stream(start.sizes())
            .map(size -> 1 / Math.sqrt(feature * (size + start.noise())))
            .toArray();
    Supplier<double[]> moved =
        () ->
            IntStream.range(0, shifts.length)
                .mapToDouble(c -> shifts[c] + scales[c] * Element.DOUBLE.get(move, c))
                .toArray();
    scale(start.gradient(), scales, slope);
    minimiser.minimise(
        out -> scale(margins.at(moved.get()).gradient(), scales, out),
        move.fill((byte) 0),
        slope,
        start.noise() * Arrays.stream(scales).min().orElseThrow());
    return moved.get();
  }

  private static void scale(double[] gradient, double[] scales, MemorySegment out) {
    for (int c = 0; c < scales.length; c += Stride.of(1)) {
      Element.DOUBLE.set(out, c, scales[c] * gradient[c]);
    }
  }
}
