package org.blocktrack.internal.engine;

import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.exchange.ThreadTeam;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Workspace;
import org.blocktrack.internal.simd.VectorKernels;

/**
 * What every part of one solver shares. Parts number this process's agents from 0; adding {@code
 * first} gives the number in the network.
 */
public record Resources(
    Workspace space,
    VectorKernels ops,
    ThreadTeam team,
    Exchange exchange,
    int agents,
    int features) {

  public int first() {
    return exchange.firstAgent(exchange.rank(), agents);
  }

  /** How many agents this process holds. */
  public int local() {
    return exchange.firstAgent(exchange.rank() + 1, agents) - first();
  }

  public Element element() {
    return space.element();
  }

  /** The rough time of one elementwise pass. */
  public double passNanos(double elements) {
    return Costs.pass(elements, element());
  }
}
