package org.blocktrack.internal.solver;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.gradient.FeatureScaling;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Stride;
import org.blocktrack.internal.objective.HostTerm;
import org.blocktrack.internal.objective.Proximal;
import org.blocktrack.internal.rule.Rule;
import org.blocktrack.internal.rule.StepSchedule;
import org.blocktrack.internal.simd.Converter;
import org.blocktrack.internal.simd.Kernels;
import org.blocktrack.internal.simd.VectorKernels;
import org.jspecify.annotations.Nullable;

/**
 * Gives the model exact zeros, and exact ends of the box. An unlike agent's weight may only tend to
 * such a kink, and so would the mean.
 */
final class Kinks {
  /** A mean within so many roundings of an end of the box is at that end. */
  private static final double ROUNDINGS = 8;

  private static final VectorKernels DOUBLES = Kernels.vectors(Element.DOUBLE);

  private final Resources resources;
  private final Iteration iteration;
  private final Proximal term;
  private final FeatureScaling scaling;
  private final StepSchedule steps;
  private final Converter widen;
  private final MemorySegment target;
  private final Rule.@Nullable ProximalStep landing;
  private final double[] landed;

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
    landing = iteration.rule().stepToKinks().filter(_ -> !term.isNone()).orElse(null);
    landed = new double[term.hosts() == null ? 0 : resources.features()];
    target = resources.space().doubles(term.isNone() ? landed.length : resources.features());
  }

  /** Collective. */
  void snap(MemorySegment mean) {
    if (term.hosts() != null) {
      landOnHosts(mean, term.hosts());
    }
    if (landing != null && iteration.completed() > 0) {
      land(mean, landing);
    }
    intoBox(mean);
  }

  private double lastStep() {
    return steps.at(Math.max(0, iteration.completed() - 1));
  }

  /**
   * Takes a whole proximal step. What the map takes off, over its t, is a subgradient where it
   * ends.
   */
  private void landOnHosts(MemorySegment mean, HostTerm hosts) {
    double share = (lastStep() > 0 ? lastStep() : 1) / resources.agents();
    target.fill((byte) 0);
    for (int agent = 0; agent < resources.local(); agent++) {
      widen.addConverted(target, 0, -share, iteration.state().tracker(agent), 0, landed.length);
    }
    resources.exchange().sum(target, landed.length);
    DOUBLES.combine(target, 1, target, 1, mean, landed.length);
    MemorySegment.copy(target, ValueLayout.JAVA_DOUBLE, 0, landed, 0, landed.length);
    hosts.apply(landed, share);
    MemorySegment.copy(landed, 0, mean, ValueLayout.JAVA_DOUBLE, 0, landed.length);
    DOUBLES.combine(target, 1, target, -1, mean, landed.length);
    DOUBLES.scale(target, 0, 1 / share, target, 0, landed.length);
  }

  /**
   * That of the host's term at the last mean, if there is such a term. With it, |∇f|²/2μ bounds the
   * gap.
   */
  void addSubgradient(MemorySegment gradient) {
    if (landed.length > 0) {
      DOUBLES.combine(gradient, 1, gradient, 1, target, landed.length);
    }
  }

  double hostsValue() {
    return term.hosts() == null ? 0 : term.hosts().value().applyAsDouble(landed);
  }

  private void intoBox(MemorySegment doubles) {
    term.snap(doubles, resources.features(), ROUNDINGS * resources.element().epsilon());
  }

  /** Takes the step in those coordinates in which it ends on a kink. */
  private void land(MemorySegment mean, Rule.ProximalStep step) {
    int n = resources.features();
    double share = step.length() * lastStep() / resources.agents();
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
