package org.blocktrack.internal.engine;

import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.exchange.Message;
import org.blocktrack.internal.memory.Element;

/** The messages of one transfer between ranks, with the links that each serves. */
final class Routes {
  private final List<Message> sends = new ArrayList<>();
  private final List<Message> receives = new ArrayList<>();
  private final List<Route> all = new ArrayList<>();
  private final Resources resources;
  private final Element element;

  private record Route(Message message, int source, int[] listeners) {}

  Routes(Resources resources, Element element) {
    this.resources = resources;
    this.element = element;
  }

  /** The listeners are of one rank. Both ends must add a pair of ranks' routes in one order. */
  void add(MemorySegment row, int source, int... listeners) {
    boolean sending = resources.holds(source);
    Message message =
        new Message(
            row, resources.exchange().rankOf(sending ? listeners[0] : source, resources.agents()));
    (sending ? sends : receives).add(message);
    all.add(new Route(message, source, listeners));
  }

  Exchange.Transfer connect() {
    return resources.exchange().connect(sends, receives, element);
  }

  /** Limits the transfers to come. */
  void select(SharedRows.Selection selection) {
    for (int index = 0; index < all.size(); index++) {
      Route route = all.get(index);
      boolean wanted = false;
      for (int listener : route.listeners) {
        wanted |= selection.travels(route.source, listener);
      }
      long length = wanted ? selection.length(route.source, resources.features()) : 0;
      route.message.limit(
          (long) selection.from(route.source) * element.bytes(), length * element.bytes());
    }
  }
}
