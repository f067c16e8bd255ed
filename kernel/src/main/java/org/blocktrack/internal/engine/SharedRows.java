package org.blocktrack.internal.engine;

import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.graph.Edges;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.memory.Archive;
import org.blocktrack.internal.memory.Element;

/**
 * This process's rows of a matrix, and copies of the rows that its agents hear from other ranks.
 */
public final class SharedRows {
  private final Resources resources;
  private final int first;
  private final MemorySegment[] own;
  private final Map<Integer, MemorySegment> copies = new TreeMap<>();

  private final Routes routes;
  private final Exchange.Transfer transfer;
  private boolean onDemand;

  /** Which agents' rows are wanted by whom, and which part of each. Agents are the network's. */
  public interface Selection {
    boolean travels(int source, int listener);

    default int from(int source) {
      return 0;
    }

    default int length(int source, int features) {
      return features;
    }
  }

  /** Rows of n numbers in the solver's precision. With no rounds, nothing is shared. */
  public SharedRows(Resources resources, MemorySegment[] own, List<Links> rounds) {
    this(resources, own, resources.element(), rounds);
  }

  SharedRows(Resources resources, MemorySegment[] own, Element element, List<Links> rounds) {
    long length = own[0].byteSize() / element.bytes();
    first = resources.first();
    this.own = own;
    this.resources = resources;
    Exchange exchange = resources.exchange();
    // By source and then by the listeners' rank, ascending, so that both ends pair their rows up.
    Map<Integer, Map<Integer, Set<Integer>>> listeners = new TreeMap<>();
    for (Links links : exchange.size() > 1 ? rounds : List.<Links>of()) {
      for (int[] arc : Edges.of(links, false)) {
        if (resources.holds(arc[0]) != resources.holds(arc[1])) {
          listeners
              .computeIfAbsent(arc[0], _ -> new TreeMap<>())
              .computeIfAbsent(exchange.rankOf(arc[1], resources.agents()), _ -> new TreeSet<>())
              .add(arc[1]);
        }
      }
    }
    routes = new Routes(resources, element);
    for (Map.Entry<Integer, Map<Integer, Set<Integer>>> byRank : listeners.entrySet()) {
      int source = byRank.getKey();
      if (!resources.holds(source)) {
        copies.put(source, resources.space().rows(1, length, element)[0]);
      }
      for (Set<Integer> ofOneRank : byRank.getValue().values()) {
        routes.add(heard(source), source, ofOneRank.stream().mapToInt(Integer::intValue).toArray());
      }
    }
    transfer = routes.connect();
  }

  /** The other ranks' agents of whose rows there are copies here, ascending. */
  int[] outsiders() {
    return copies.keySet().stream().mapToInt(Integer::intValue).toArray();
  }

  /** From now on only {@link #send} sends. */
  void sendOnDemand() {
    onDemand = true;
  }

  /** Like {@link #publish}, for what is selected alone. The rest of each copy goes stale. */
  public void send(Selection selection) {
    transfer.await();
    routes.select(selection);
    transfer.start();
  }

  public MemorySegment row(int localAgent) {
    return own[localAgent];
  }

  /** The row of an agent numbered in the network: own or heard. */
  MemorySegment heard(int agent) {
    return resources.holds(agent) ? own[agent - first] : Objects.requireNonNull(copies.get(agent));
  }

  /** For each link into a range of local agents, in order, its source's row. */
  MemorySegment[] heardBy(Links links, int from, int to) {
    return links
        .sourcesInto(first + from, first + to)
        .mapToObj(this::heard)
        .toArray(MemorySegment[]::new);
  }

  /** The same, for all local agents. */
  public LinkRows heardBy(Links links) {
    return new LinkRows(resources, links, heardBy(links, 0, own.length));
  }

  /** Takes factor × the other's own rows from these, once they have been sent. */
  void subtract(double factor, SharedRows other) {
    await();
    for (int agent = 0; agent < own.length; agent++) {
      resources
          .ops()
          .combine(own[agent], 1, own[agent], -factor, other.own[agent], resources.features());
    }
  }

  /** Starts sending. The rows may be read, but not written, until {@link #await}. */
  public void publish() {
    if (!onDemand) {
      transfer.start();
    }
  }

  public void await() {
    transfer.await();
  }

  public void persist(Archive archive) {
    archive.rows(own);
  }
}
