package org.blocktrack.cli.report;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import org.blocktrack.cli.data.network.Topology;
import org.blocktrack.model.internal.text.MessageText;

/** A network as dots and lines, or as a matrix where those would be a blot. */
public final class NetworkPicture {
  private static final int MOST_AGENTS = 5000;

  /** Lines that cross the picture hide each other sooner than those of a grid. */
  private static final int MOST_CROSSING_LINKS = 2500;

  private final Topology topology;
  private final int[][] listeners;
  private final boolean directed;
  private final long links;

  public NetworkPicture(Topology topology) {
    this.topology = topology;
    listeners = topology.wiring().whole().listeners(0);
    directed = IntStream.range(0, listeners.length).anyMatch(this::sendsOneWay);
    links = Arrays.stream(listeners).mapToLong(list -> list.length).sum() / (directed ? 1 : 2);
  }

  private boolean sendsOneWay(int from) {
    return Arrays.stream(listeners[from])
        .anyMatch(to -> Arrays.binarySearch(listeners[to], from) < 0);
  }

  private boolean crowded() {
    boolean sparse = links <= 2L * listeners.length;
    return listeners.length > MOST_AGENTS || (!sparse && links > MOST_CROSSING_LINKS);
  }

  String caption() {
    int period = topology.wiring().period();
    return MessageText.count(listeners.length, "agent")
        + " and "
        + MessageText.count(links, directed ? "one-way link" : "link")
        + (period > 1 ? ", which take turns in " + period + " parts" : "")
        + String.format(
            Locale.ROOT, ". The spectral gap 1 − ρ is %.3g; ", 1 - topology.network().rho())
        + "the smaller it is, the more slowly the network mixes."
        + (crowded() ? " " + new LinkMatrix(listeners).caption() : "");
  }

  Markup draw() {
    return crowded()
        ? new LinkMatrix(listeners).draw()
        : new LinkDiagram(topology, listeners, directed, links).draw();
  }
}
