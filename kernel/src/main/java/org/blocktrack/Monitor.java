package org.blocktrack;

import java.lang.foreign.MemorySegment;
import java.util.Optional;
import java.util.stream.IntStream;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.gradient.Evaluator;
import org.blocktrack.internal.memory.Archive;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.method.Iteration;
import org.blocktrack.internal.method.Proximal;
import org.blocktrack.internal.simd.Kernels;
import org.blocktrack.internal.simd.VectorKernels;
import org.jspecify.annotations.Nullable;

/** Measures a solver's state, in double and without changing it. Measuring is collective. */
final class Monitor {
  /** Iterates this many times further out than the start and the optimum have diverged. */
  private static final double RUNAWAY = 1e6;

  private final Resources resources;
  private final Iteration iteration;
  private final Source.Problem problem;
  private final Proximal proximal;
  private final Schedule schedule;
  private final VectorKernels doubles = Kernels.vectors(Element.DOUBLE);
  private final Optional<Evaluator> evaluator;
  private final MemorySegment mean;
  private @Nullable MemorySegment gradient;
  private double startMagnitude;
  private volatile @Nullable Metrics latest;

  Monitor(
      Resources resources,
      Iteration iteration,
      Source.Problem problem,
      Proximal proximal,
      Schedule schedule) {
    this.resources = resources;
    this.iteration = iteration;
    this.problem = problem;
    this.proximal = proximal;
    this.schedule = schedule;
    evaluator = problem.evaluator(resources);
    mean = resources.space().doubles(resources.features());
  }

  void noteStart() {
    startMagnitude = resources.exchange().max(iteration.state().magnitude());
  }

  boolean diverged() {
    double here = iteration.oracle().overflowed() ? Double.NaN : iteration.state().magnitude();
    double magnitude = resources.exchange().max(here);
    return !Double.isFinite(magnitude)
        || magnitude > RUNAWAY * (1 + startMagnitude + problem.radius());
  }

  /** A rank must not act on its own overflow: the others would wait for it. */
  boolean overflowedAlone() {
    return iteration.oracle().overflowed() && resources.exchange().size() == 1;
  }

  /** What to tell the host after divergence. */
  String divergence() {
    return iteration.completed() == 0
        ? "The gradient at the start is not finite. Check the objective, the start and the data's"
            + " scale."
        : "Diverged by iteration " + iteration.completed() + ". " + schedule.advice();
  }

  void requireGapBound() {
    Require.that(
        evaluator.isPresent(),
        "A tolerance needs the exact objective. Add withExact, or run a fixed number of"
            + " iterations.");
    Require.that(
        problem.mu() > 0,
        "A tolerance bounds the gap by |∇f|²/2μ, so it needs μ above 0. Raise μ (withCurvature, for"
            + " the host's objective), or run a fixed number of iterations.");
  }

  /** The rough time of a check on the run. */
  double checkNanos(Plan plan, boolean withMetrics) {
    double rows = plan.engine() == Engine.DEFERRED ? 2 : 2.0 * resources.agents();
    // Sums in double are scalar: about a nanosecond an element.
    return 2000
        + rows * resources.features()
        + (withMetrics ? problem.evaluationNanos() + (rows + 4) * resources.features() : 0);
  }

  MemorySegment mean() {
    iteration.state().addMean(mean.fill((byte) 0));
    resources.exchange().sum(mean, resources.features());
    return mean;
  }

  Optional<Metrics> latest() {
    return Optional.ofNullable(latest);
  }

  Metrics metrics() {
    Metrics known = latest;
    if (known == null || known.iteration() != iteration.completed()) {
      known = measure();
      latest = known;
    }
    return known;
  }

  private Metrics measure() {
    Exchange exchange = resources.exchange();
    double consensus = Math.sqrt(exchange.sum(iteration.state().disagreement(mean())));
    if (evaluator.isEmpty()) {
      return new Metrics(
          iteration.completed(),
          new Evaluator.Value(Double.NaN, Double.NaN),
          Double.NaN,
          Double.NaN,
          consensus);
    }
    if (gradient == null) {
      gradient = resources.space().doubles(resources.features());
    }
    MemorySegment slope = gradient.fill((byte) 0);
    Evaluator.Value share = evaluator.get().evaluate(mean, slope);
    exchange.sum(slope, resources.features());
    boolean smooth = proximal.equals(Proximal.NONE);
    double objective = exchange.sum(share.objective()) + (smooth ? 0 : l1Term());
    double gap = smooth || problem.mu() == 0 ? Double.NaN : proximalGap(slope);
    double norm = smooth ? doubles.norm(slope, resources.features()) : proximalMapNorm(slope);
    double bound = smooth && problem.mu() > 0 ? norm * norm / (2 * problem.mu()) : gap;
    return new Metrics(
        iteration.completed(),
        new Evaluator.Value(objective, exchange.sum(share.accuracy())),
        norm,
        bound,
        consensus);
  }

  private double l1Term() {
    return proximal.l1()
        * IntStream.range(0, resources.features())
            .mapToDouble(j -> Math.abs(Element.DOUBLE.get(mean, j)))
            .sum();
  }

  /**
   * How far the lower model that strong convexity gives can fall. Without the term it is |∇f|²/2μ.
   */
  private double proximalGap(MemorySegment slope) {
    double mu = problem.mu();
    double gap = 0;
    for (int j = 0; j < resources.features(); j++) {
      double x = Element.DOUBLE.get(mean, j);
      double g = Element.DOUBLE.get(slope, j);
      double best = proximal.apply(x - g / mu, 1 / mu);
      gap +=
          Math.max(
              0,
              (g - mu * (x - best) / 2) * (x - best)
                  + proximal.l1() * (Math.abs(x) - Math.abs(best)));
    }
    return gap;
  }

  /** The norm of the proximal gradient map at step 1/L. */
  private double proximalMapNorm(MemorySegment slope) {
    double step =
        1
            / schedule
                .curvature()
                .map(known -> known.smoothness() * resources.agents())
                .orElse(schedule.damping());
    double sum = 0;
    for (int j = 0; j < resources.features(); j++) {
      double x = Element.DOUBLE.get(mean, j);
      double move = x - proximal.apply(x - step * Element.DOUBLE.get(slope, j), step);
      sum += move * move;
    }
    return Math.sqrt(sum) / step;
  }

  void persist(Archive archive) {
    startMagnitude = archive.value(startMagnitude);
  }
}
