package org.blocktrack.validation.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.Network;
import org.blocktrack.internal.graph.NetworkKind;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.validation.reference.Graphs;
import org.blocktrack.validation.reference.Mixing;

/** One network twice: as the kernel builds it, and as weights worked out apart from it. */
record NetworkPair(String name, Network network, Mixing mixing) {
  /** This turn's network with symmetric weights, which every method and engine takes. */
  static NetworkPair symmetric(int m, int turn, RandomGenerator random) {
    return inTurn(allSymmetric(m, random), turn);
  }

  /** Whether one symmetric matrix does all the mixing. */
  boolean symmetric() {
    return mixing.period() == 1 && mixing.symmetric();
  }

  private static List<Supplier<NetworkPair>> allSymmetric(int m, RandomGenerator random) {
    int columns = (int) Math.ceil(Math.sqrt(m));
    return List.of(
        () -> undirected("ring", Network.ring(m), (i, j) -> j == (i + 1) % m),
        () -> undirected("complete", Network.complete(m), (_, _) -> true),
        () -> undirected("path", Network.path(m), (i, j) -> j == i + 1),
        () -> undirected("star", Network.star(m), (i, _) -> i == 0),
        () ->
            undirected(
                "grid",
                Network.grid(m),
                (i, j) -> j == i + columns || (j == i + 1 && j % columns != 0)),
        () -> undirected("exponential", Network.exponential(m), doubling(m)),
        () -> {
          Network network = Network.random(m, 0.6, random.nextLong());
          double[][] links = network.weights(0);
          return undirected("random", network, (i, j) -> links[i][j] > 0);
        },
        () -> cycle("given symmetric", m, 0.48, 0.48));
  }

  /** This turn's network, of all that the method takes. */
  static NetworkPair suiting(Definition method, int m, int turn, RandomGenerator random) {
    List<Supplier<NetworkPair>> all = new ArrayList<>();
    if (method.networks().mayBeUnbalanced()) {
      all.add(() -> unbalanced(m, random));
      all.add(() -> directed("directed ring", Network.directedRing(m), (i, j) -> j == (i + 1) % m));
      all.add(() -> directed("directed exponential", Network.directedExponential(m), doubling(m)));
    }
    if (method.networks().mayVary()) {
      all.add(() -> alternating("time-varying", Network.exponential(m), 3));
      all.add(
          () -> {
            List<double[][]> rounds = List.of(cycleWeights(m, 0.4, 0), cycleWeights(m, 0.1, 0.3));
            return new NetworkPair(
                "given time-varying", Network.varying(rounds), new Mixing(rounds, rounds));
          });
    }
    if (method.sendsBlocks()) {
      all.add(() -> alternating("directed time-varying", unbalanced(m, random).network, 2));
    }
    if (method.networks() != NetworkKind.SYMMETRIC) {
      all.add(() -> cycle("given asymmetric", m, 0.35, 0.15));
    }
    all.addAll(allSymmetric(m, random));
    return inTurn(all, turn);
  }

  /** Shifts by one each time round, so that a network does not always meet the same storage. */
  private static NetworkPair inTurn(List<Supplier<NetworkPair>> choices, int turn) {
    return choices.get((turn + turn / choices.size()) % choices.size()).get();
  }

  /** A ring whose eigenvalues are 1 − 2w(1 − cos 2πj/m) when both weights are w. */
  static NetworkPair cycle(String name, int m, double ahead, double behind) {
    double[][] w = cycleWeights(m, ahead, behind);
    return new NetworkPair(name, Network.of(w), Mixing.of(w, w));
  }

  private static double[][] cycleWeights(int m, double ahead, double behind) {
    double[][] w = new double[m][m];
    for (int i = 0; i < m; i++) {
      w[i][i] += 1 - ahead - behind;
      w[i][(i + 1) % m] += ahead;
      w[i][(i + m - 1) % m] += behind;
    }
    return w;
  }

  private static NetworkPair unbalanced(int m, RandomGenerator random) {
    int[] extra = random.ints(m, 0, Math.ceilDiv(m, 2)).toArray();
    int[][] arcs =
        IntStream.range(0, m)
            .boxed()
            .flatMap(i -> Stream.of(new int[] {i, (i + 1) % m}, new int[] {i, extra[i]}))
            .toArray(int[][]::new);
    return directed(
        "unbalanced directed",
        Network.directed(m, arcs),
        (i, j) -> j == (i + 1) % m || j == extra[i]);
  }

  /** Which links fall in which round is the kernel's choice. Their weights are not. */
  private static NetworkPair alternating(String name, Network fixed, int period) {
    Network network = fixed.alternating(period);
    double[][] all = fixed.weights(0);
    int m = all.length;
    boolean oneWay =
        IntStream.range(0, m * m).anyMatch(e -> all[e / m][e % m] > 0 && all[e % m][e / m] == 0);
    List<Mixing> rounds = new ArrayList<>();
    for (int k = 0; k < period; k++) {
      double[][] links = network.weights(k);
      BiPredicate<Integer, Integer> sends = (i, j) -> links[j][i] > 0;
      rounds.add(oneWay ? Graphs.byDegree(m, sends) : Graphs.metropolis(m, sends));
    }
    return new NetworkPair(
        name,
        network,
        new Mixing(
            rounds.stream().map(round -> round.x(0)).toList(),
            rounds.stream().map(round -> round.y(0)).toList()));
  }

  private static BiPredicate<Integer, Integer> doubling(int m) {
    return (i, j) -> Integer.bitCount(Math.floorMod(j - i, m)) == 1;
  }

  private static NetworkPair undirected(
      String name, Network network, BiPredicate<Integer, Integer> edge) {
    return new NetworkPair(name, network, Graphs.metropolis(network.agents(), edge));
  }

  private static NetworkPair directed(
      String name, Network network, BiPredicate<Integer, Integer> sends) {
    return new NetworkPair(name, network, Graphs.byDegree(network.agents(), sends));
  }
}
