package org.blocktrack.cli.data.network;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.blocktrack.Network;
import org.blocktrack.cli.data.format.MatrixFile;
import org.blocktrack.cli.data.network.RoundedWeights.Sums;
import org.blocktrack.model.internal.data.MemoryCheck;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.NumberStyle;
import org.blocktrack.model.internal.text.ReadLog;
import org.jspecify.annotations.Nullable;

/** A network to build, with the values of the network options. Null means the default. */
public record NetworkRequest(
    @Nullable Integer agents,
    @Nullable String graph,
    GraphLayout layout,
    @Nullable Boolean directed,
    @Nullable Path weights,
    @Nullable Path trackerWeights,
    @Nullable Integer alternate) {
  private static final int DEFAULT_AGENTS = 5;
  private static final String RANDOM = "random:";
  private static final Pattern AGENT = Pattern.compile("\\bagent (\\d+)");
  private static final Map<String, IntFunction<Network>> UNDIRECTED =
      Map.of(
          "ring", Network::ring,
          "complete", Network::complete,
          "path", Network::path,
          "star", Network::star,
          "grid", Network::grid,
          "exponential", Network::exponential);
  private static final Map<String, IntFunction<Network>> DIRECTED =
      Map.of("ring", Network::directedRing, "exponential", Network::directedExponential);

  private record Built(Network network, String source, List<String> names, OptionalInt edges) {
    Built(Network network, String source) {
      this(network, source, List.of(), OptionalInt.empty());
    }
  }

  public Topology load(long seed) {
    if (agents != null && agents < 1) {
      throw new BadInputException("--agents must be at least 1");
    }
    if (weights != null && graph != null) {
      throw new BadInputException("the weights fix the graph; give --graph or --weights, not both");
    }
    if (weights == null && trackerWeights != null) {
      throw new BadInputException("--tracker-weights needs --weights, the matrix that mixes x");
    }
    if (layout.isGiven() && isNamed()) {
      throw new BadInputException(
          "--graph-format, --graph-header and --graph-columns describe a file; give one to"
              + " --graph");
    }
    var log = new ReadLog();
    String source = files().isEmpty() ? "the network" : files().getFirst().toString();
    Built built = MemoryCheck.onHeap(source, () -> build(seed, log));
    Network fixed = built.network();
    if (agents != null && agents != fixed.agents()) {
      throw new BadInputException(
          "--agents is %s, but %s has %s; leave --agents out"
              .formatted(agents, files().getFirst(), MessageText.count(fixed.agents(), "node")));
    }
    List<String> parts = new ArrayList<>(List.of(built.source()));
    parts.addAll(log.facts());
    Network network = fixed;
    if (alternate != null) {
      int period = alternate;
      network = checked("--alternate " + period, List.of(), () -> fixed.alternating(period));
      parts.add("its edges take turns in " + MessageText.count(period, "part"));
    }
    var wiring =
        new Wiring(
            files().isEmpty() ? name() : "",
            Objects.requireNonNullElse(alternate, 1),
            built.network());
    return new Topology(
        network, String.join("; ", parts), built.names(), built.edges(), log.warnings(), wiring);
  }

  public List<Path> files() {
    Path edges = isNamed() ? null : Path.of(name());
    return Stream.of(edges, weights, trackerWeights).filter(Objects::nonNull).toList();
  }

  private String name() {
    return graph == null ? "ring" : graph;
  }

  private boolean isDirected() {
    return Boolean.TRUE.equals(directed);
  }

  private boolean isNamed() {
    return UNDIRECTED.containsKey(name()) || name().startsWith(RANDOM);
  }

  private Built build(long seed, ReadLog log) {
    if (weights != null) {
      return fromMatrices(weights, log);
    }
    return isNamed() ? fromName(seed) : fromEdges(Path.of(name()), log);
  }

  private Built fromName(long seed) {
    int count = agents == null ? DEFAULT_AGENTS : agents;
    if (isDirected() && !DIRECTED.containsKey(name())) {
      throw new BadInputException(
          "--graph %s has no direction; use --directed with ring, exponential or a graph file"
              .formatted(name()));
    }
    IntFunction<Network> family =
        (isDirected() ? DIRECTED : UNDIRECTED).getOrDefault(name(), m -> random(m, seed));
    Network network = checked("--graph " + name(), List.of(), () -> family.apply(count));
    return new Built(
        network,
        (isDirected() ? "directed " : "") + name() + ", " + MessageText.count(count, "agent"));
  }

  private Network random(int count, long seed) {
    double probability = NumberStyle.PLAIN.parseFraction(name().substring(RANDOM.length()));
    if (!(probability > 0 && probability <= 1)) {
      throw new IllegalArgumentException("P must be above 0 and at most 1, as in random:0.3");
    }
    return Network.random(count, probability, seed);
  }

  private Built fromEdges(Path file, ReadLog log) {
    if (!name().equals("-") && Files.notExists(file)) {
      throw new BadInputException(
          "--graph %s is no file; check the path, or give ring, complete, path, star, grid, exponential or random:P"
              .formatted(name()));
    }
    EdgeList list = GraphFile.read(file, layout, directed, log);
    List<String> names = list.names();
    IntFunction<Network> building =
        count ->
            isDirected()
                ? Network.directed(count, list.edges())
                : Network.undirected(count, list.edges());
    Network network;
    try {
      network = checked(name(), names, () -> building.apply(names.size()));
    } catch (BadInputException e) {
      // What was doubtful in the reading is the likeliest cause.
      throw new BadInputException(
          e.getMessage()
              + log.warnings().stream()
                  .map(warning -> " Note: " + warning + ".")
                  .collect(Collectors.joining()),
          e);
    }
    String source =
        "%s: %s, %s, read as %s; agents in order: %s"
            .formatted(
                file,
                MessageText.count(names.size(), "node"),
                MessageText.count(list.edges().length, isDirected() ? "one-way edge" : "edge"),
                list.format().title(),
                MessageText.list(names));
    return new Built(network, source, names, OptionalInt.of(list.edges().length));
  }

  private Built fromMatrices(Path file, ReadLog log) {
    double[][] mixing = MatrixFile.read(file, log);
    double[][] tracking = trackerWeights == null ? null : MatrixFile.read(trackerWeights, log);
    RoundedWeights.mend(mixing, tracking == null ? Sums.BOTH : Sums.ROWS, file.toString(), log);
    if (tracking != null) {
      RoundedWeights.mend(tracking, Sums.COLUMNS, String.valueOf(trackerWeights), log);
    }
    String source = file + (trackerWeights == null ? "" : " and " + trackerWeights);
    Network network =
        checked(
            source,
            List.of(),
            () -> tracking == null ? Network.of(mixing) : Network.of(mixing, tracking));
    return new Built(network, source + ": weights of " + MessageText.count(mixing.length, "agent"));
  }

  /** Passes on the kernel's refusal, with agents under the names that the user gave them. */
  private static Network checked(String source, List<String> names, Supplier<Network> building) {
    try {
      return building.get();
    } catch (IllegalArgumentException e) {
      String message = String.valueOf(e.getMessage());
      if (!names.isEmpty()) {
        message =
            AGENT
                .matcher(message)
                .replaceAll(
                    match ->
                        Matcher.quoteReplacement(
                            "node "
                                + MessageText.quote(names.get(Integer.parseInt(match.group(1))))));
      }
      throw new BadInputException(source + ": " + message, e);
    }
  }
}
