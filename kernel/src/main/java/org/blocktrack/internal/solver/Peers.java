package org.blocktrack.internal.solver;

import java.time.Duration;
import java.util.Arrays;
import java.util.stream.Stream;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.exchange.SingleProcess;
import org.blocktrack.internal.exchange.Wire;
import org.blocktrack.internal.exchange.WireExchange;
import org.blocktrack.internal.graph.Edges;
import org.blocktrack.internal.graph.SpanningTree;
import org.blocktrack.internal.graph.Topology;
import org.blocktrack.internal.graph.Weighting;

/** Joins the processes of a run over the host's transport. */
public final class Peers {
  private Peers() {}

  /** Two ranks speak only if a link joins their agents, either way and in any round. */
  public static Exchange over(Wire wire, Duration patience, Topology network) {
    if (wire.size() == 1) {
      return SingleProcess.INSTANCE;
    }
    int agents = network.agents();
    Refusals.requireEnoughAgents(agents, wire.size());
    int[][] neighbours =
        network.rounds().stream()
            .flatMap(links -> Stream.of(Edges.of(links, false)))
            .map(
                arc ->
                    Arrays.stream(arc)
                        .map(agent -> Exchange.rankOf(agent, agents, wire.size()))
                        .toArray())
            .toArray(int[][]::new);
    return new WireExchange(
        wire, patience, SpanningTree.of(Weighting.metropolis(wire.size(), neighbours)).parents());
  }
}
