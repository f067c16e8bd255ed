package org.blocktrack.internal.method;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.engine.EagerState;
import org.blocktrack.internal.gradient.Draws;
import org.blocktrack.internal.graph.Links;

/**
 * GSGT. An agent wakes and calls j with probability W_ij. Both average x and y and step along their
 * own old y; an agent that calls itself steps twice as far.
 */
public final class PairGossip extends Rule {
  private final EagerState state;
  private final Draws draws;
  private int caller;
  private int called;

  public PairGossip(Parts parts, EagerState state) {
    super(parts, state);
    this.state = state;
    draws = parts.draws();
    state.driftCorrection().slowToGossip();
  }

  @Override
  void wake(long iteration) {
    int[] scripted = draws.contact(iteration);
    caller = scripted == null ? draws.gossip().nextInt(resources.agents()) : scripted[0];
    called = scripted == null ? choose(links(iteration)) : scripted[1];
    oracle.wakeOnly(caller);
    oracle.wakeToo(called);
  }

  private int choose(Links links) {
    double chance = draws.gossip().nextDouble();
    for (int e = links.start()[caller]; e < links.start()[caller + 1]; e++) {
      chance -= links.pull()[e];
      if (chance < 0) {
        return links.source()[e];
      }
    }
    return caller;
  }

  @Override
  void move(long iteration, double step) {
    int n = resources.features();
    MemorySegment xi = state.x().row(caller);
    MemorySegment yi = state.y().row(caller);
    if (caller == called) {
      ops.combine(xi, 1, xi, -2 * step, yi, n);
      return;
    }
    MemorySegment xj = state.x().row(called);
    MemorySegment yj = state.y().row(called);
    ops.combine(xi, 0.5, xi, 0.5, xj, n);
    ops.combine(xj, 1, xi, -step, yj, n);
    ops.combine(xi, 1, xi, -step, yi, n);
    ops.combine(yi, 0.5, yi, 0.5, yj, n);
    yj.copyFrom(yi);
    numbersSent += 4.0 * n;
  }
}
