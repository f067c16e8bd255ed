package org.blocktrack.cli.data.network;

import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.blocktrack.Network;
import org.blocktrack.internal.graph.Edges;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.graph.Weighting;

/**
 * The links of a network, for a picture of it.
 *
 * @param family the name given to {@code --graph}, or empty for a file
 * @param period in how many parts the links take turns
 * @param listeners works out who hears each agent in any turn, in ascending order
 */
public record Wiring(String family, int period, Supplier<int[][]> listeners) {
  /** The dense weights are read only for the families that are built from all pairs anyway. */
  static int[][] ofFamily(String family, Network network, boolean directed) {
    int agents = network.agents();
    return switch (family) {
      case "ring" -> ofEdges(agents, Edges.ring(agents), directed);
      case "path" -> ofEdges(agents, Edges.path(agents), directed);
      case "star" -> ofEdges(agents, Edges.star(agents), directed);
      case "grid" -> ofEdges(agents, Edges.grid(agents), directed);
      case "exponential" -> ofEdges(agents, Edges.exponential(agents), directed);
      default -> ofWeights(network.weights(0));
    };
  }

  static int[][] ofEdges(int agents, int[][] edges, boolean directed) {
    Links links =
        directed ? Weighting.byDegree(agents, edges) : Weighting.metropolis(agents, edges);
    return Edges.listeners(links, links.pull());
  }

  static int[][] ofWeights(double[][] weights) {
    return IntStream.range(0, weights.length)
        .mapToObj(
            from ->
                IntStream.range(0, weights.length)
                    .filter(to -> to != from && weights[to][from] > 0)
                    .toArray())
        .toArray(int[][]::new);
  }
}
