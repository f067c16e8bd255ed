package org.blocktrack.internal.engine;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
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
  private final int first;
  private final MemorySegment[] own;
  private final Map<Integer, MemorySegment> copies = new TreeMap<>();
  private final Exchange.Transfer transfer;

  /** Rows of n numbers in the solver's precision. With no rounds, nothing is shared. */
  public SharedRows(Resources resources, MemorySegment[] own, List<Links> rounds) {
    this(resources, own, resources.element(), rounds);
  }

  SharedRows(Resources resources, MemorySegment[] own, Element element, List<Links> rounds) {
    long length = own[0].byteSize() / element.bytes();
    first = resources.first();
    this.own = own;
    Exchange exchange = resources.exchange();
    // Both ends list a pair of ranks' rows by ascending agent, so that they pair up.
    Map<Integer, Set<Integer>> listeners = new TreeMap<>();
    for (Links links : exchange.size() > 1 ? rounds : List.<Links>of()) {
      for (int[] arc : Edges.of(links, false)) {
        if (isOwn(arc[1]) && !isOwn(arc[0])) {
          copies.computeIfAbsent(arc[0], _ -> resources.space().rows(1, length, element)[0]);
        } else if (isOwn(arc[0]) && !isOwn(arc[1])) {
          listeners
              .computeIfAbsent(arc[0], _ -> new TreeSet<>())
              .add(exchange.rankOf(arc[1], resources.agents()));
        }
      }
    }
    List<Exchange.Message> sends = new ArrayList<>();
    listeners.forEach(
        (agent, ranks) ->
            ranks.forEach(rank -> sends.add(new Exchange.Message(own[agent - first], rank))));
    List<Exchange.Message> receives = new ArrayList<>();
    copies.forEach(
        (agent, row) ->
            receives.add(new Exchange.Message(row, exchange.rankOf(agent, resources.agents()))));
    transfer = exchange.connect(sends, receives, element);
  }

  private boolean isOwn(int agent) {
    return agent >= first && agent < first + own.length;
  }

  public MemorySegment row(int localAgent) {
    return own[localAgent];
  }

  /** The row of an agent numbered in the network: own or heard. */
  MemorySegment heard(int agent) {
    return isOwn(agent) ? own[agent - first] : Objects.requireNonNull(copies.get(agent));
  }

  /** For each link into a range of local agents, in order, its source's row. */
  MemorySegment[] heardBy(Links links, int from, int to) {
    return Arrays.stream(links.source(), links.start()[first + from], links.start()[first + to])
        .mapToObj(this::heard)
        .toArray(MemorySegment[]::new);
  }

  /** Starts sending. The rows may be read, but not written, until {@link #await}. */
  public void publish() {
    transfer.start();
  }

  public void await() {
    transfer.await();
  }

  void persist(Archive archive) {
    archive.rows(own);
  }
}
