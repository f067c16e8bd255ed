package org.blocktrack.internal.engine;

import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.exchange.ThreadTeam;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Workspace;
import org.blocktrack.internal.simd.Kernels;
import org.blocktrack.internal.simd.VectorKernels;

/**
 * The memory, kernels, threads and ranks that the parts of one solver share. Parts number this
 * process's agents from 0; adding {@code first} gives the number in the network.
 */
public record Resources(
    Workspace space,
    SetUp setUp,
    VectorKernels ops,
    ThreadTeam team,
    Exchange exchange,
    int agents,
    int features) {
  public static Resources open(
      Element precision, int threads, Exchange exchange, int agents, int features) {
    return open(precision, threads, exchange, agents, features, new SetUp());
  }

  public static Resources open(
      Element precision, int threads, Exchange exchange, int agents, int features, SetUp setUp) {
    return new Resources(
        new Workspace(
            precision, "The state of " + agents + " agents with " + features + " features"),
        setUp.take(),
        Kernels.vectors(precision),
        new ThreadTeam(threads),
        exchange,
        agents,
        features);
  }

  /** Ends the threads and frees the memory. */
  public void close() {
    team.close();
    space.close();
    setUp.release();
  }

  public int first() {
    return exchange.firstAgent(exchange.rank(), agents);
  }

  /** How many agents this process holds. */
  public int local() {
    return exchange.localAgents(agents);
  }

  /** How many of the links lead into this process's agents. */
  int linksInto(Links links) {
    return links.countInto(first(), first() + local());
  }

  /** Whether an agent of the network is in this process. */
  public boolean holds(int agent) {
    return exchange.rankOf(agent, agents) == exchange.rank();
  }

  public Element element() {
    return space.element();
  }

  /** The rough time of one elementwise pass. */
  public double passNanos(double elements) {
    return Costs.pass(elements, element());
  }
}
