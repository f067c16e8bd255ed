package org.blocktrack.internal.solver;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.blocktrack.internal.engine.DeferredState;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.engine.StoredGradients;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.gradient.Evaluator;
import org.blocktrack.internal.gradient.FeatureScaling;
import org.blocktrack.internal.gradient.Sampling;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Stride;
import org.blocktrack.internal.objective.GapBound;
import org.blocktrack.internal.objective.Problem;
import org.blocktrack.internal.objective.Proximal;
import org.blocktrack.internal.simd.Converter;
import org.blocktrack.internal.simd.Kernels;
import org.blocktrack.internal.simd.VectorKernels;
import org.jspecify.annotations.Nullable;

/** Measures a solver's state, in double and without changing it. Measuring is collective. */
public final class Monitor {

  private final Resources resources;
  private final Iteration iteration;
  private final Problem problem;
  private final GapBound gap;
  private final Kinks kinks;
  private final @Nullable MemorySegment unscale;
  private final StepChoice steps;
  private final VectorKernels doubles = Kernels.vectors(Element.DOUBLE);
  private final Converter widen;
  private final Optional<Evaluator> evaluator;
  private final Optional<Evaluator> shortcut;
  private final MemorySegment mean;
  private final MemorySegment gradient;

  private final GapBound.Tangent tangent;
  private final Gauge gauge;
  private final Referee referee;

  /** The lowest that the smooth part can get, if the bound needs that and it is known. */
  private final double least;

  /** Whether a tolerance has been asked for where the gap can only be estimated. */
  private boolean estimates;

  private double proximalStep;

  Monitor(
      Resources resources,
      Iteration iteration,
      Problem problem,
      Proximal proximal,
      StepChoice steps,
      FeatureScaling scaling,
      Referee referee) {
    this.referee = referee;
    gauge = new Gauge(iteration::completed, this::measure);
    this.resources = resources;
    this.iteration = iteration;
    this.problem = problem;
    gap = new GapBound(problem.mu(), proximal);
    least =
        proximal.holdsAll()
            ? problem
                .linear()
                .map(model -> resources.exchange().sum(model.leastLoss()))
                .orElse(Double.NaN)
            : Double.NaN;
    unscale = scaling.row(resources.space(), Element.DOUBLE, true, resources.features());
    kinks = new Kinks(resources, iteration, proximal, scaling, steps.steps());
    this.steps = steps;
    widen = Kernels.converter(Element.DOUBLE, resources.element());
    evaluator = problem.evaluator(resources);
    shortcut = problem.shortcut(resources);
    mean = resources.space().doubles(resources.features());
    // Taken now, so that a lack of memory cannot end a long run at its first measurement.
    gradient = resources.space().doubles(evaluator.isEmpty() ? 0 : resources.features());
    tangent = GapBound.Tangent.of(mean, gradient);
  }

  /** Before any measurement. Collective. */
  double[] withBestIntercepts(double[] point) {
    MemorySegment.copy(point, 0, mean, ValueLayout.JAVA_DOUBLE, 0, point.length);
    return evaluator
        .flatMap(exact -> exact.withBestIntercepts(mean, zeroedGradient()))
        .orElse(point);
  }

  void requireGapBound() {
    boolean lacking = !gap.exists(least);
    Refusals.requireGapBound(evaluator.isPresent(), !lacking, gap.proximal(), problem);
    estimates = lacking;
  }

  /** Whether the last estimate of the gap found that the objective falls for ever. */
  Optional<Ending> lackOfOptimum() {
    return estimates ? referee.lackOfOptimum(iteration.completed()) : Optional.empty();
  }

  /** The rough time of a check on the run. */
  double checkNanos(boolean withMetrics) {
    double rows = iteration.state() instanceof DeferredState ? 2 : 2.0 * resources.agents();

    return 2000
        + rows * resources.features()
        + (withMetrics
            ? (estimates ? Referee.PASSES : 1) * problem.evaluationNanos()
                + (rows + 4) * resources.features()
            : 0);
  }

  public MemorySegment mean() {
    kinks.snap(average());
    return mean;
  }

  private MemorySegment average() {
    iteration.state().addMean(mean.fill((byte) 0));
    resources.exchange().sum(mean, resources.features());
    return mean;
  }

  Gauge gauge() {
    return gauge;
  }

  /** A check of the objective alone, which is known at 0. */
  double objective() {
    return iteration.completed() == 0
            && doubles.norm(mean(), resources.features()) == 0
            && problem.radius() < Double.POSITIVE_INFINITY
            && gap.proximal().hosts() == null
        ? valueAtZero()
        : gauge.check().objective();
  }

  private void measure(Measurement now) {
    Exchange exchange = resources.exchange();
    now.consensus = Math.sqrt(exchange.sum(iteration.state().disagreement(average())));
    kinks.snap(mean);
    now.gapIsEstimated = estimates;
    if (evaluator.isEmpty()) {
      now.objective = Double.NaN;
      now.accuracy = Double.NaN;
      now.gradientNorm = Double.NaN;
      now.gapBound = Double.NaN;
      return;
    }
    double share = evaluator.get().evaluate(mean, zeroedGradient());
    now.accuracy = exchange.sum(evaluator.get().accuracy());
    exchange.sum(gradient, resources.features());
    kinks.addSubgradient(gradient);
    now.gradientNorm = gap.norm(mean, gradient, gap.proximal().isNone() ? 0 : proximalStep());
    double smooth = exchange.sum(share);
    double fall = gap.exists(least) ? evaluator.get().settleIntercepts(mean, gradient) : 0;
    now.objective = smooth + gap.l1Term(mean) + kinks.hostsValue();
    now.gapBound = estimates ? referee.estimateAt(mean) : fall + bound(smooth - least);
  }

  /** From the mean and the gradient as they stand. */
  private double bound(double aboveLeast) {
    return gap.at(tangent, gradient, aboveLeast);
  }

  private double proximalStep() {
    if (proximalStep == 0) {
      proximalStep =
          1
              / steps
                  .curvature()
                  .map(known -> known.smoothness() * resources.agents())
                  .orElse(steps.damping() > 0 ? steps.damping() : 1 / steps.steps().at(0));
    }
    return proximalStep;
  }

  private MemorySegment zeroedGradient() {
    return gradient.fill((byte) 0);
  }

  /** Whether {@link #looksWithin} can guess at any iteration, and not only from exact gradients. */
  boolean hasShortcut() {
    return shortcut.isPresent();
  }

  /** The rough time of such a guess. */
  double guessNanos() {
    return 2 * checkNanos(false)
        + (hasShortcut() ? 2 * resources.agents() * problem.gradientNanos(Sampling.ALL) : 0);
  }

  /** Guesses, with no pass over the data, whether the bound is within a tolerance. */
  boolean looksWithin(DoubleUnaryOperator tolerance) {
    if (estimates) {
      return false;
    }
    if (shortcut.isPresent()) {
      MemorySegment slope = zeroedGradient();
      double share = shortcut.get().evaluate(mean(), slope);
      resources.exchange().sum(slope, resources.features());
      kinks.addSubgradient(slope);
      // Cancellation may leave a near-perfect fit at 0 or below.
      double objective =
          Math.max(resources.exchange().sum(share), resources.element().epsilon() * valueAtZero());
      return bound(objective - least) <= tolerance.applyAsDouble(objective + gap.l1Term(mean));
    }
    // A tolerance may dip near one value of the objective, so a few are tried.
    double loosest = 0;
    for (int part = 1; part <= 4; part *= 2) {
      loosest = Math.max(loosest, tolerance.applyAsDouble(valueAtZero() / part));
    }
    return loosest > 0 && Double.isFinite(loosest) && boundOfStoredGradients() <= loosest;
  }

  /** They must be exact. Even so it is no true bound, since each is from its agent's own point. */
  private double boundOfStoredGradients() {
    MemorySegment slope = zeroedGradient();
    for (int agent = 0; agent < resources.local(); agent++) {
      widen.addConverted(slope, 0, 1, iteration.gradients().row(agent), 0, resources.features());
    }
    resources.exchange().sum(slope, resources.features());
    if (!gap.proximal().isNone() || gap.proximal().hosts() != null) {
      kinks.snap(average());
    }
    kinks.addSubgradient(unscaled(slope));
    return bound(valueAtZero() / 4 - least);
  }

  private MemorySegment unscaled(MemorySegment values) {
    if (unscale != null) {
      doubles.multiply(values, values, unscale, 0, resources.features());
    }
    return values;
  }

  /** About the gradient at which a step, or the gradient itself, is lost to rounding. */
  double roundingFloor() {
    double step = steps.steps().at(iteration.completed()) / Math.max(1, steps.damping());
    double lostSteps = doubles.norm(unscaled(mean()), resources.features()) / step;
    return resources.element().epsilon() * resources.agents() * (lostSteps + longestGradient());
  }

  /** Whether the stored gradients point away from 0, as those of a convex function do far out. */
  boolean gradientsPointOutward() {
    StoredGradients stored = iteration.gradients();
    Element type = resources.element();
    double sum = 0;
    for (int agent = 0; agent < resources.local(); agent++) {
      MemorySegment point = iteration.state().point(agent);
      for (int j = stored.from(agent), one = Stride.of(1); j < stored.to(agent); j += one) {
        sum += type.get(point, j) * type.get(stored.row(agent), j - stored.from(agent));
      }
    }
    return resources.exchange().sum(sum) > 0;
  }

  /** The largest norm of any agent's stored gradient. */
  double longestGradient() {
    double longest = 0;
    StoredGradients stored = iteration.gradients();
    for (int agent = 0; agent < resources.local(); agent++) {
      longest =
          Math.max(
              longest,
              resources.ops().norm(stored.row(agent), stored.to(agent) - stored.from(agent)));
    }
    return resources.exchange().max(longest);
  }

  private double valueAtZero() {
    return problem.valueAtZero();
  }
}
