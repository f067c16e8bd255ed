package org.blocktrack.internal.rule;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.gradient.Intercepts;
import org.blocktrack.internal.memory.Stride;
import org.blocktrack.internal.objective.HostTerm;
import org.blocktrack.internal.objective.Proximal;

/** Applies an agent's share of the L1 term and the box, or the host's own map, to rows in place. */
public final class ProximalMap {
  private final Resources resources;
  private final Proximal term;

  /** Each coordinate's threshold at the step 1. */
  private final MemorySegment thresholds;

  /** The lower and the upper ends, if each coordinate has its own. */
  private final MemorySegment[] ends;

  /** The row that the host's map sees. */
  private final double[] copy;

  public ProximalMap(Rule.Parts parts) {
    resources = parts.resources();
    term = parts.proximal();
    copy = new double[term.hosts() == null ? 0 : resources.features()];
    int length = term.isNone() ? 0 : resources.features();
    thresholds = resources.space().row(length);
    for (int j = 0, one = Stride.of(1); j < length; j += one) {
      double share = term.l1() / resources.agents() * parts.sampling().scaling().at(j);
      resources.element().set(thresholds, j, share);
    }
    ends = resources.space().rows(term.each() == null ? 0 : 2, length);
    for (int j = 0, one = Stride.of(1); ends.length > 0 && j < length; j += one) {
      resources.element().set(ends[0], j, term.lowerAt(j));
      resources.element().set(ends[1], j, term.upperAt(j));
    }
  }

  /** If so, it must be given whole rows, on the calling thread. */
  boolean isTheHosts() {
    return term.hosts() != null;
  }

  private void applyHosts(HostTerm hosts, MemorySegment row, double step) {
    for (int j = 0, one = Stride.of(1); j < copy.length; j += one) {
      copy[j] = resources.element().get(row, j);
    }
    hosts.apply(copy, step / resources.agents());
    for (int j = 0, one = Stride.of(1); j < copy.length; j += one) {
      resources.element().set(row, j, copy[j]);
    }
  }

  public void apply(MemorySegment row, int from, int length, double step) {
    if (term.hosts() != null) {
      applyHosts(term.hosts(), row, step);
    }
    Intercepts free = term.free();
    int end = from + length;
    for (int at = from, next = free.firstFrom(from); !term.isNone() && at < end; next++) {
      int stop = next < free.count() ? Math.min(end, free.coordinate(next)) : end;
      resources.ops().shrink(row, step, thresholds, term.lower(), term.upper(), at, stop - at);
      at = stop + 1;
    }
    if (ends.length > 0) {
      resources.ops().confine(row, ends[0], ends[1], from, length);
    }
  }
}
