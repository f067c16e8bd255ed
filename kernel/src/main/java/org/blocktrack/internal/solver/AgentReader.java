package org.blocktrack.internal.solver;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.engine.StoredGradients;
import org.blocktrack.internal.gradient.FeatureScaling;
import org.blocktrack.internal.memory.Stride;

/** Copies out what one agent of the network holds, in the host's units. */
public record AgentReader(Assembly parts) {
  public double[] x(int agent) {
    double[] point =
        copy(parts.iteration().state().point(local(agent)), 0, parts.resources().features());
    // Float may have rounded an end of the box outward, and momentum may overshoot one.
    Arrays.setAll(point, j -> parts.proximal().confine(j, point[j]));
    return parts.layout().toHost(point);
  }

  public double[] y(int agent) {
    return unscaled(
        copy(parts.iteration().state().tracker(local(agent)), 0, parts.resources().features()));
  }

  public double[] g(int agent) {
    StoredGradients stored = parts.iteration().gradients();
    int local = local(agent);
    return unscaled(copy(stored.row(local), stored.from(local), stored.to(local)));
  }

  private double[] unscaled(double[] gradient) {
    FeatureScaling scaling = parts.resolved().sampling().scaling();
    Arrays.setAll(gradient, j -> gradient[j] / scaling.at(j));
    return parts.layout().toHost(gradient);
  }

  private int local(int agent) {
    int first = parts.resources().first();
    int last = first + parts.resources().local() - 1;
    Require.that(
        agent >= first && agent <= last,
        "This process holds agents " + first + " to " + last + ", not " + agent + ".");
    return agent - first;
  }

  private double[] copy(MemorySegment values, int from, int to) {
    double[] copy = new double[parts.resources().features()];
    for (int j = from, one = Stride.of(1); j < to; j += one) {
      copy[j] = parts.resources().element().get(values, j - from);
    }
    return copy;
  }
}
