package org.blocktrack.internal.solver;

import java.lang.foreign.MemorySegment;
import java.util.Optional;
import java.util.stream.IntStream;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.engine.DeferredState;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.gradient.Evaluator;
import org.blocktrack.internal.memory.Archive;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.objective.Problem;
import org.blocktrack.internal.objective.Proximal;
import org.blocktrack.internal.simd.Kernels;
import org.blocktrack.internal.simd.VectorKernels;
import org.jspecify.annotations.Nullable;

/** Measures a solver's state, in double and without changing it. Measuring is collective. */
public final class Monitor {
  /** Iterates this many times further out than the start and the optimum have diverged. */
  private static final double RUNAWAY = 1e6;

  private final Resources resources;
  private final Iteration iteration;
  private final Problem problem;
  private final Proximal proximal;
  private final StepChoice steps;
  private final VectorKernels doubles = Kernels.vectors(Element.DOUBLE);
  private final Optional<Evaluator> evaluator;
  private final MemorySegment mean;
  private @Nullable MemorySegment gradient;
  private double startMagnitude;
  private volatile @Nullable Measurement latest;

  Monitor(
      Resources resources,
      Iteration iteration,
      Problem problem,
      Proximal proximal,
      StepChoice steps) {
    this.resources = resources;
    this.iteration = iteration;
    this.problem = problem;
    this.proximal = proximal;
    this.steps = steps;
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

  /** Throws if a gradient in this process, which has no peers, was not finite. */
  public void requireFinite() {
    if (overflowedAlone()) {
      throw new ArithmeticException(divergence());
    }
  }

  /** What to tell the host after divergence. */
  String divergence() {
    return iteration.completed() == 0
        ? "The gradient at the start is not finite. Check the objective, the start and the data's"
            + " scale."
        : "Diverged by iteration " + iteration.completed() + ". " + steps.advice();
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
  double checkNanos(boolean withMetrics) {
    double rows = iteration.state() instanceof DeferredState ? 2 : 2.0 * resources.agents();
    // Sums in double are scalar: about a nanosecond an element.
    return 2000
        + rows * resources.features()
        + (withMetrics ? problem.evaluationNanos() + (rows + 4) * resources.features() : 0);
  }

  public MemorySegment mean() {
    iteration.state().addMean(mean.fill((byte) 0));
    resources.exchange().sum(mean, resources.features());
    return mean;
  }

  public Optional<Measurement> latest() {
    return Optional.ofNullable(latest);
  }

  public Measurement metrics() {
    Measurement known = latest;
    if (known == null || known.iteration() != iteration.completed()) {
      known = measure();
      latest = known;
    }
    return known;
  }

  private Measurement measure() {
    Exchange exchange = resources.exchange();
    double consensus = Math.sqrt(exchange.sum(iteration.state().disagreement(mean())));
    if (evaluator.isEmpty()) {
      return new Measurement(
          iteration.completed(), Double.NaN, Double.NaN, Double.NaN, Double.NaN, consensus);
    }
    if (gradient == null) {
      gradient = resources.space().doubles(resources.features());
    }
    MemorySegment slope = gradient.fill((byte) 0);
    Evaluator.Value share = evaluator.get().evaluate(mean, slope);
    exchange.sum(slope, resources.features());
    boolean smooth = proximal.isNone();
    double objective = exchange.sum(share.objective()) + (smooth ? 0 : l1Term());
    double norm = smooth ? doubles.norm(slope, resources.features()) : proximalMapNorm(slope);
    double bound = Double.NaN;
    if (problem.mu() > 0) {
      bound = smooth ? norm * norm / (2 * problem.mu()) : proximalGap(slope);
    }
    return new Measurement(
        iteration.completed(), objective, exchange.sum(share.accuracy()), norm, bound, consensus);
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
            / steps
                .curvature()
                .map(known -> known.smoothness() * resources.agents())
                .orElse(steps.damping());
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
