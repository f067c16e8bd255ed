package org.blocktrack.cli.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.blocktrack.cli.data.network.GraphFormat;
import org.blocktrack.cli.data.network.GraphLayout;
import org.blocktrack.cli.data.network.NetworkRequest;
import org.blocktrack.cli.data.network.Topology;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.MessageText;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The command-line options that choose the network. */
public final class NetworkOptions {
  @Option(
      names = "--agents",
      paramLabel = "M",
      description = "The number of agents (5, or the size of the graph file).")
  private @Nullable Integer agents;

  @Option(
      names = "--graph",
      paramLabel = "G",
      description =
          "ring, complete, path, star, grid, exponential, random:P, or a graph file (ring).")
  private @Nullable String graph;

  @Option(
      names = "--graph-format",
      paramLabel = "F",
      description = "edgelist, adjlist, matrix, mtx, gml or graphml (detected).")
  private @Nullable GraphFormat format;

  @Option(
      names = "--graph-header",
      negatable = true,
      description = "Whether the graph file's first line names its columns (detected).")
  private @Nullable Boolean header;

  @Option(
      names = "--graph-columns",
      paramLabel = "A,B",
      split = ",",
      hideParamSyntax = true,
      description = "The columns of an edge list that hold the nodes, from 1 (detected).")
  private List<Integer> columns = new ArrayList<>();

  @Option(
      names = "--directed",
      negatable = true,
      description =
          "Read edges as one-way, from sender to receiver. Also for ring and exponential.")
  private @Nullable Boolean directed;

  @Option(
      names = "--weights",
      paramLabel = "FILE",
      description = "The mixing matrix itself: row i holds the weights that agent i gives.")
  private @Nullable Path weights;

  @Option(
      names = "--tracker-weights",
      paramLabel = "FILE",
      description =
          "A column-stochastic matrix for the trackers; --weights is then row-stochastic.")
  private @Nullable Path trackerWeights;

  @Option(
      names = "--alternate",
      paramLabel = "P",
      description = "Vary the graph in time: P parts of its edges take turns.")
  private @Nullable Integer alternate;

  /** The seed draws a {@code random:P} graph. */
  public Topology load(long seed) {
    return request(agents).load(seed);
  }

  /** The same where the data settle the number of agents. */
  Topology load(long seed, int needed) {
    return require(
        request(agents != null || !files().isEmpty() ? agents : Integer.valueOf(needed)).load(seed),
        needed);
  }

  static Topology require(Topology topology, int needed) {
    BadInputException.unless(
        topology.network().agents() == needed,
        "the data make %s, and the network has %s; leave out --agents, or give a graph with as many nodes"
            .formatted(MessageText.count(needed, "agent"), topology.network().agents()));
    return topology;
  }

  /** The files that loading reads, which no output may overwrite. */
  public List<Path> files() {
    return request(agents).files();
  }

  private NetworkRequest request(@Nullable Integer count) {
    return new NetworkRequest(
        count,
        graph,
        new GraphLayout(format, header, columns),
        directed,
        weights,
        trackerWeights,
        alternate);
  }
}
