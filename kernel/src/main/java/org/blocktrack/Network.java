package org.blocktrack;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.graph.Connectivity;
import org.blocktrack.internal.graph.Edges;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.graph.Topology;
import org.blocktrack.internal.graph.Weighting;

/**
 * Who talks to whom, and with what weights. W_ij is the weight that agent i gives to what it hears
 * from agent j. Mixing costs O(edges × n), and O(mn) on the complete graph.
 *
 * <p>Undirected graphs get Metropolis weights, 1 / (1 + the larger degree) on each edge. A graph
 * that is not connected, or not strongly connected, is refused.
 */
public final class Network {
  private static final int RANDOM_TRIES = 100;

  private final Topology topology;

  private Network(List<Links> rounds) {
    topology = new Topology(rounds);
  }

  /**
   * {@return a cycle}
   *
   * @param agents m, from 1
   */
  public static Network ring(int agents) {
    return undirected(agents, Edges.ring(count(agents)));
  }

  /**
   * {@return the complete graph, with every weight 1/m}
   *
   * @param agents m, from 1 to 4,096
   */
  public static Network complete(int agents) {
    return undirected(agents, Edges.pairs(count(agents), () -> true));
  }

  /**
   * {@return a line}
   *
   * @param agents m, from 1
   */
  public static Network path(int agents) {
    return undirected(agents, Edges.path(count(agents)));
  }

  /**
   * {@return a star around agent 0}
   *
   * @param agents m, from 1
   */
  public static Network star(int agents) {
    return undirected(agents, Edges.star(count(agents)));
  }

  /**
   * {@return a grid of ⌈√m⌉ columns, whose last row may be short}
   *
   * @param agents m, from 1
   */
  public static Network grid(int agents) {
    return undirected(agents, Edges.grid(count(agents)));
  }

  /**
   * {@return the graph that joins i to i ± 1, 2, 4, … modulo m}
   *
   * @param agents m, from 1
   */
  public static Network exponential(int agents) {
    return undirected(agents, Edges.exponential(count(agents)));
  }

  /**
   * {@return the first connected draw of an Erdős–Rényi graph}
   *
   * @param agents m, from 1 to 4,096
   * @param probability the chance of each edge
   * @param seed fixes the draws
   */
  public static Network random(int agents, double probability, long seed) {
    Require.that(
        probability > 0 && probability <= 1,
        "The chance of an edge must be above 0 and at most 1, not " + probability + ".");
    SplitMix64 random = new SplitMix64(seed);
    for (int attempt = 0; attempt < RANDOM_TRIES; attempt++) {
      Links links =
          Weighting.metropolis(
              count(agents), Edges.pairs(agents, () -> random.nextDouble() < probability));
      if (Connectivity.fault(List.of(links)).isEmpty()) {
        return new Network(List.of(links));
      }
    }
    throw new IllegalArgumentException(
        "None of "
            + RANDOM_TRIES
            + " random graphs on "
            + agents
            + " agents was connected. Raise the chance of an edge above "
            + probability
            + ".");
  }

  /**
   * {@return an undirected graph} Repeated edges count once, and self-loops not at all.
   *
   * @param agents m, from 1
   * @param edges pairs of agents
   */
  public static Network undirected(int agents, int[][] edges) {
    return new Network(List.of(Weighting.metropolis(count(agents), edges)));
  }

  /**
   * {@return a directed graph} X is mixed by R_ij = 1 / (1 + in-degree of i), and Y by C_ij = 1 /
   * (1 + out-degree of j).
   *
   * @param agents m, from 1
   * @param arcs pairs of sender and receiver
   */
  public static Network directed(int agents, int[][] arcs) {
    return new Network(List.of(Weighting.byDegree(count(agents), arcs)));
  }

  /**
   * {@return the cycle in which i sends to i + 1}
   *
   * @param agents m, from 1
   */
  public static Network directedRing(int agents) {
    return directed(agents, Edges.ring(count(agents)));
  }

  /**
   * {@return the graph in which i sends to i + 1, 2, 4, … modulo m}
   *
   * @param agents m, from 1
   */
  public static Network directedExponential(int agents) {
    return directed(agents, Edges.exponential(count(agents)));
  }

  /**
   * {@return the network with the host's weights}
   *
   * @param weights W: not negative, with a positive diagonal, and rows and columns that sum to 1
   *     within 1e-9
   */
  public static Network of(double[][] weights) {
    return of(weights, weights);
  }

  /**
   * {@return the network with one matrix for X and another for Y} Each must have a positive
   * diagonal and be strongly connected.
   *
   * @param rowStochastic R, which mixes X
   * @param columnStochastic C, which mixes Y; the push-sum methods use it alone
   */
  public static Network of(double[][] rowStochastic, double[][] columnStochastic) {
    return new Network(List.of(Weighting.of(rowStochastic, columnStochastic)));
  }

  /**
   * {@return the network whose weights at iteration k are matrix k modulo their number} Only their
   * union need be connected.
   *
   * @param weights doubly stochastic matrices of one size
   */
  public static Network varying(List<double[][]> weights) {
    Require.that(
        weights.stream().mapToInt(matrix -> matrix.length).distinct().count() == 1,
        "Give at least one matrix, and all of one size.");
    return new Network(weights.stream().map(matrix -> Weighting.of(matrix, matrix)).toList());
  }

  /**
   * Deals this graph's edges out over several iterations, each with weights from its own degrees.
   *
   * @param period iteration k uses the edges whose number is k modulo this
   * @return a time-varying network
   */
  public Network alternating(int period) {
    Require.that(
        period >= 1 && period <= 1024, "The period must be from 1 to 1,024, not " + period + ".");
    List<Links> rounds = topology.rounds();
    Require.that(rounds.size() == 1, "This network varies already. Start from a fixed one.");
    boolean undirected = rounds.getFirst().oneWayLink().isEmpty();
    int[][] edges = Edges.of(rounds.getFirst(), undirected);
    return new Network(
        IntStream.range(0, period)
            .mapToObj(
                phase ->
                    IntStream.iterate(phase, e -> e < edges.length, e -> e + period)
                        .mapToObj(e -> edges[e])
                        .toArray(int[][]::new))
            .map(
                share ->
                    undirected
                        ? Weighting.metropolis(agents(), share)
                        : Weighting.byDegree(agents(), share))
            .toList());
  }

  private static int count(int agents) {
    Require.that(
        agents >= 1 && agents <= 1 << 20,
        "The number of agents must be from 1 to 1,048,576, not " + agents + ".");
    return agents;
  }

  /** {@return m} */
  public int agents() {
    return topology.agents();
  }

  /**
   * {@return ρ_W, the spectral norm of W − 11ᵀ/m} Smaller mixes faster. Without one doubly
   * stochastic W, it is an estimate of the factor by which disagreement shrinks each iteration.
   */
  public double rho() {
    return topology.spectrum().rho();
  }

  /**
   * {@return a copy of the weights that mix X}
   *
   * @param iteration matters only if the network varies
   */
  public double[][] weights(long iteration) {
    List<Links> rounds = topology.rounds();
    return rounds.get(Math.floorMod(iteration, rounds.size())).dense(false);
  }

  /**
   * {@return for each agent, those that hear its x, in ascending order} Unlike {@link #weights}, it
   * takes memory only for the links.
   *
   * @param iteration k
   */
  public int[][] listeners(long iteration) {
    Links links = topology.rounds().get(Math.floorMod(iteration, topology.rounds().size()));
    return Edges.listeners(links, links.pull());
  }

  Topology topology() {
    return topology;
  }
}
