package org.blocktrack.cli.report;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.cli.report.Placement.Spot;

/**
 * Places the agents of a connected network so that distances follow the hops between them. It moves
 * one pair at a time, as in Zheng, Pawar and Goodman's "Graph Drawing by Stochastic Gradient
 * Descent". The same network always gets the same picture.
 */
final class StressLayout {
  /** A large network keeps its links, and the distances from a few agents only. */
  private static final int MOST_PAIRS = 300_000;

  private static final int SWEEPS = 30;
  private static final double LAST_STEP = 0.1;

  private record Pair(int first, int second, int hops) {}

  private final List<List<Integer>> neighbours;
  private final Spot[] spots;

  StressLayout(int[][] listeners) {
    int agents = listeners.length;
    neighbours = Stream.<List<Integer>>generate(ArrayList::new).limit(agents).toList();
    for (int from = 0; from < agents; from++) {
      for (int to : listeners[from]) {
        neighbours.get(from).add(to);
        neighbours.get(to).add(from);
      }
    }
    spots = new Spot[agents];
    Arrays.setAll(spots, agent -> Placement.onCircle(agent, agents));
  }

  List<Spot> solve() {
    List<Pair> pairs = pairs();
    Collections.shuffle(pairs, new Random(0));
    double firstStep = Math.pow(pairs.stream().mapToInt(Pair::hops).max().orElse(1), 2);
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      double step = firstStep * Math.pow(LAST_STEP / firstStep, sweep / (SWEEPS - 1.0));
      pairs.forEach(pair -> relax(pair, step));
    }
    return List.of(spots);
  }

  private List<Pair> pairs() {
    int agents = spots.length;
    int stride = Math.ceilDiv(agents, Math.max(1, MOST_PAIRS / agents));
    List<Pair> pairs = new ArrayList<>();
    for (int agent = 0; agent < agents; agent++) {
      int first = agent;
      if (agent % stride == 0) {
        int[] hops = hopsFrom(first);
        IntStream.range(0, agents)
            .filter(second -> second != first)
            .forEach(second -> pairs.add(new Pair(first, second, hops[second])));
      } else {
        neighbours.get(first).forEach(second -> pairs.add(new Pair(first, second, 1)));
      }
    }
    return pairs;
  }

  private int[] hopsFrom(int start) {
    int[] hops = new int[spots.length];
    Queue<Integer> reached = new ArrayDeque<>(List.of(start));
    while (!reached.isEmpty()) {
      int agent = reached.remove();
      for (int next : neighbours.get(agent)) {
        if (next != start && hops[next] == 0) {
          hops[next] = hops[agent] + 1;
          reached.add(next);
        }
      }
    }
    return hops;
  }

  private void relax(Pair pair, double step) {
    Spot first = spots[pair.first()];
    Spot second = spots[pair.second()];
    double distance = Math.max(1e-9, first.distance(second));
    double share = Math.min(1, step / pair.hops() / pair.hops());
    double pull = share * (distance - pair.hops()) / (2 * distance);
    double dx = pull * (second.x() - first.x());
    double dy = pull * (second.y() - first.y());
    spots[pair.first()] = new Spot(first.x() + dx, first.y() + dy);
    spots[pair.second()] = new Spot(second.x() - dx, second.y() - dy);
  }
}
