package org.blocktrack.internal.engine;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.exchange.Message;
import org.blocktrack.internal.graph.SpanningTree;
import org.blocktrack.internal.memory.Element;

/** The messages between ranks on the links at one depth of a tree. */
final class TreeMessages {
  private static final int SHORTEST = 1 << 12;
  private static final int LONGEST = 1 << 22;

  /** Numbers on the heap, whose room grows as it is needed. */
  static final class Cargo {
    private double[] values = {};

    double[] values() {
      return values;
    }

    double[] holding(int length) {
      if (values.length < length) {
        values = new double[length];
      }
      return values;
    }

    double[] zeroed(int length) {
      Arrays.fill(holding(length), 0, length, 0);
      return values;
    }
  }

  private record Route(Cargo cargo, MemorySegment buffer, Message message, boolean outgoing) {}

  private final int capacity;
  private final int[] senders;
  private final Route[] routes;
  private final Exchange.Transfer transfer;

  /**
   * One for each depth at which any link crosses ranks, from the root down. Collective.
   *
   * @param cargoOf gives what travels on the link above an agent
   */
  static List<TreeMessages> byDepth(
      Resources resources,
      SpanningTree tree,
      boolean inward,
      int length,
      IntFunction<Cargo> cargoOf) {
    Exchange exchange = resources.exchange();
    int agents = resources.agents();
    Map<Integer, List<Integer>> crossing =
        IntStream.range(1, exchange.size() > 1 ? agents : 1)
            .filter(
                child ->
                    exchange.rankOf(child, agents)
                        != exchange.rankOf(tree.parents()[child], agents))
            .boxed()
            .collect(
                Collectors.groupingBy(
                    child -> tree.depths()[child], TreeMap::new, Collectors.toList()));
    return crossing.values().stream()
        .map(level -> new TreeMessages(resources, tree, level, inward, length, cargoOf))
        .toList();
  }

  private TreeMessages(
      Resources resources,
      SpanningTree tree,
      List<Integer> children,
      boolean inward,
      int length,
      IntFunction<Cargo> cargoOf) {
    capacity = Math.clamp(length, SHORTEST, LONGEST);
    List<Route> own = new ArrayList<>();
    for (int child : children) {
      int parent = tree.parents()[child];
      if (resources.holds(child) || resources.holds(parent)) {
        MemorySegment buffer = resources.space().doubles(capacity);
        int peer =
            resources
                .exchange()
                .rankOf(resources.holds(child) ? parent : child, resources.agents());
        own.add(
            new Route(
                cargoOf.apply(child),
                buffer,
                new Message(buffer, peer),
                resources.holds(child) == inward));
      }
    }
    routes = own.toArray(Route[]::new);
    senders = children.stream().filter(resources::holds).mapToInt(Integer::intValue).toArray();
    transfer = resources.exchange().connect(messages(true), messages(false), Element.DOUBLE);
  }

  private List<Message> messages(boolean outgoing) {
    return Stream.of(routes)
        .filter(route -> route.outgoing == outgoing)
        .map(Route::message)
        .toList();
  }

  /** On the way to the root, the local agents whose sums leave. */
  int[] senders() {
    return senders;
  }

  /** Collective. */
  void deliver(int length) {
    for (int from = 0; from < length; from += capacity) {
      int count = Math.min(capacity, length - from);
      for (Route route : routes) {
        route.message.limit(0, (long) count * Double.BYTES);
        if (route.outgoing) {
          MemorySegment.copy(
              route.cargo.values, from, route.buffer, ValueLayout.JAVA_DOUBLE, 0, count);
        }
      }
      transfer.start();
      transfer.await();
      for (Route route : routes) {
        if (!route.outgoing) {
          MemorySegment.copy(
              route.buffer, ValueLayout.JAVA_DOUBLE, 0, route.cargo.holding(length), from, count);
        }
      }
    }
  }
}
