package org.blocktrack.internal.solver;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.gradient.FeatureScaling;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Stride;
import org.blocktrack.internal.objective.Proximal;
import org.blocktrack.internal.rule.Rule;
import org.blocktrack.internal.rule.StepSchedule;
import org.blocktrack.internal.simd.Converter;
import org.blocktrack.internal.simd.Kernels;

/**
 * Gives the model exact zeros, and exact ends of the box. An unlike agent's weight may only tend to
 * such a kink, and so would the mean.
 */
final class Kinks {
  /** A mean within so many roundings of an end of the box is at that end. */
  private static final double ROUNDINGS = 8;

  private final Resources resources;
  private final Iteration iteration;
  private final Proximal term;
  private final FeatureScaling scaling;
  private final StepSchedule steps;
  private final Converter widen;
  private final MemorySegment target;

  Kinks(
      Resources resources,
      Iteration iteration,
      Proximal term,
      FeatureScaling scaling,
      StepSchedule steps) {
    this.resources = resources;
    this.iteration = iteration;
    this.term = term;
    this.scaling = scaling;
    this.steps = steps;
    widen = Kernels.converter(Element.DOUBLE, resources.element());
    target = resources.space().doubles(term.isNone() ? 0 : resources.features());
  }

  /** Collective. */
  void snap(MemorySegment mean) {
    if (!term.isNone() && iteration.completed() > 0) {
      iteration
          .rule()
          .stepToKinks(steps.at(iteration.completed() - 1))
          .ifPresent(step -> land(mean, step));
    }
    intoBox(mean);
  }

  private void intoBox(MemorySegment doubles) {
    term.snap(doubles, resources.features(), ROUNDINGS * resources.element().epsilon());
  }

  /** Takes the step in those coordinates in which it ends on a kink. */
  private void land(MemorySegment mean, Rule.ProximalStep step) {
    int n = resources.features();
    double share = step.length() / resources.agents();
    target.fill((byte) 0);
    for (int agent = 0; agent < resources.local(); agent++) {
      widen.addConverted(target, 0, 1.0 / resources.agents(), step.points().apply(agent), 0, n);
      widen.addConverted(target, 0, -share, iteration.state().tracker(agent), 0, n);
    }
    resources.exchange().sum(target, n);
    for (int j = 0, one = Stride.of(1); j < n; j += one) {
      Element.DOUBLE.set(
          target, j, term.apply(j, Element.DOUBLE.get(target, j), share * scaling.at(j)));
    }
    intoBox(target);
    for (int j = 0, one = Stride.of(1); j < n; j += one) {
      double end = Element.DOUBLE.get(target, j);
      boolean kink =
          (end == 0 && term.l1() > 0) || end == term.lowerAt(j) || end == term.upperAt(j);
      if (kink && !term.free().include(j)) {
        Element.DOUBLE.set(mean, j, end);
      }
    }
  }
}
