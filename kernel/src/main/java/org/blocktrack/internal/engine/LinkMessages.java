package org.blocktrack.internal.engine;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.graph.Edges;
import org.blocktrack.internal.graph.Links;

/** Messages on an undirected graph that differ from neighbour to neighbour. */
public final class LinkMessages {
  private final LinkRows outgoing;
  private final LinkRows incoming;

  private final Routes routes;
  private final Exchange.Transfer transfer;

  public LinkMessages(Resources resources, Links links) {

    outgoing = LinkRows.zeros(resources, links);
    routes = new Routes(resources, resources.element());
    List<MemorySegment> heard = new ArrayList<>();
    for (int[] arc : Edges.of(links, false)) {
      boolean fromHere = resources.holds(arc[0]);
      boolean toHere = resources.holds(arc[1]);
      if (fromHere || toHere) {
        MemorySegment row =
            fromHere
                ? outgoing.row(links.find(arc[0], arc[1]))
                : resources.space().row(resources.features());
        if (toHere) {
          heard.add(row);
        }
        if (fromHere != toHere) {
          routes.add(row, arc[0], arc[1]);
        }
      }
    }
    incoming = new LinkRows(resources, links, heard.toArray(MemorySegment[]::new));
    transfer = routes.connect();
  }

  /** Where an agent writes to the neighbour that it hears by this link. */
  public MemorySegment outgoing(int link) {
    return outgoing.row(link);
  }

  /** What that neighbour wrote to it, once the two have exchanged. */
  public MemorySegment incoming(int link) {
    return incoming.row(link);
  }

  public void exchange(LiveLinks live) {
    routes.select(live);
    transfer.start();
    transfer.await();
  }
}
