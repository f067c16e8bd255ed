package org.blocktrack.cli.data;

import static org.blocktrack.model.internal.data.TrainingLoader.RANK;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.Ranks;
import org.blocktrack.cli.data.format.DataFiles;
import org.blocktrack.cli.data.format.JoinedSource;
import org.blocktrack.model.internal.data.Consent;
import org.blocktrack.model.internal.data.Difference;
import org.blocktrack.model.internal.rows.RowSource;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.ReadLog;

/**
 * Opens this process's training files: a site's own, its agents' among several, or those of a path
 * that stands for one file a rank.
 */
public record RankFiles(DataRequest request, List<Path> paths, Ranks ranks, ReadLog log) {
  /** How far past a missing number further files are looked for. */
  private static final int WIDEST_GAP = 100;

  /** The name is that of the agent, if the file is one. */
  private record Own(Path file, int number, String name) {}

  static boolean isPattern(Path path) {
    return path.toString().contains(RANK);
  }

  static Path of(Path pattern, int rank) {
    return Path.of(pattern.toString().replace(RANK, Integer.toString(rank)));
  }

  /** The files from number 0 on, as far as they exist. */
  public static List<Path> all(Path pattern) {
    return IntStream.iterate(
            0,
            rank -> rank == 0 || (isPattern(pattern) && Files.exists(of(pattern, rank))),
            rank -> rank + 1)
        .mapToObj(rank -> of(pattern, rank))
        .toList();
  }

  /** Whether other ranks read other files. */
  boolean areOwn() {
    return areAgents() || isPattern(paths.getFirst());
  }

  boolean areAgents() {
    return paths.size() > 1 || request.recipe.consent != null;
  }

  String name() {
    return name(paths);
  }

  static String name(List<Path> paths) {
    return paths.getFirst() + (paths.size() == 1 ? "" : " and " + (paths.size() - 1) + " more");
  }

  RowSource open(DataFiles files) {
    List<Own> own = own();
    if (own.size() == 1) {
      RowSource source = open(files, own.getFirst(), this::ofAnyRank);
      return areAgents()
          ? new JoinedSource(name(), List.of(source), List.of(own.getFirst().name))
          : source;
    }
    List<String> texts = new ArrayList<>();
    try (var trial = new DataFiles(request.settings, new ReadLog())) {
      for (Own file : request.columns.takesAllText() ? own : List.<Own>of()) {
        open(
            trial,
            file,
            found -> {
              texts.addAll(found);
              return found;
            });
      }
    }
    List<String> agreed = request.columns.takesAllText() ? ofAnyRank(texts) : texts;
    return new JoinedSource(
        name(),
        own.stream().map(file -> open(files, file, _ -> agreed)).toList(),
        own.stream().map(Own::name).toList());
  }

  private List<Own> own() {
    Consent site = request.recipe.consent;
    if (site != null) {
      return List.of(new Own(paths.getFirst(), 0, site.site()));
    }
    if (paths.size() > 1) {
      return inAgentsOrder()
          .subList(ranks.firstAgent(paths.size()), ranks.endAgent(paths.size()))
          .stream()
          .map(file -> new Own(file, 0, file.toString()))
          .toList();
    }
    Path pattern = paths.getFirst();
    if (request.labels != null && isPattern(request.labels) != isPattern(pattern)) {
      throw new BadInputException("write " + RANK + " in both DATA and --labels, or in neither");
    }
    int count = all(pattern).size();
    if (ranks.size() > 1 && count > ranks.size()) {
      log.warn(
          "%s has no rank, and is left out; start %s ranks to use every file"
              .formatted(of(pattern, ranks.size()), count));
    }
    IntStream.rangeClosed(count + 1, isPattern(pattern) ? count + WIDEST_GAP : 0)
        .mapToObj(rank -> of(pattern, rank))
        .filter(Files::exists)
        .findFirst()
        .ifPresent(
            later ->
                log.warn(
                    "%s is missing, so %s and any later files are left out; number them without a gap"
                        .formatted(of(pattern, count), later)));
    // A process that runs alone takes all the files.
    return (ranks.size() > 1 ? Stream.of(ranks.rank()) : IntStream.range(0, count).boxed())
        .map(rank -> new Own(of(pattern, rank), rank, ""))
        .toList();
  }

  /**
   * That of the network's nodes if the files are named after those, and else as they were given.
   */
  private List<Path> inAgentsOrder() {
    List<String> nodes = request.recipe.agentNames;
    return paths.stream()
            .map(file -> nodeOf(file, nodes))
            .collect(Collectors.toSet())
            .equals(Set.copyOf(nodes))
        ? paths.stream()
            .sorted(Comparator.comparingInt(file -> nodes.indexOf(nodeOf(file, nodes))))
            .toList()
        : paths;
  }

  /** The longest that is the file's name without some endings, or nothing. */
  private static String nodeOf(Path file, List<String> nodes) {
    String name = file.getFileName() + ".";
    return nodes.stream()
        .filter(node -> name.startsWith(node + "."))
        .max(Comparator.comparingInt(String::length))
        .orElse("");
  }

  private RowSource open(DataFiles files, Own own, UnaryOperator<List<String>> agreement) {
    return files.open(
        own.file,
        request.labels == null ? null : of(request.labels, own.number),
        request.columns.agreeing(agreement));
  }

  private List<String> ofAnyRank(List<String> columns) {
    return ranks.size() == 1
        ? columns
        : Difference.gather(ranks, columns.toArray(String[]::new), String[].class).stream()
            .flatMap(Stream::of)
            .toList();
  }
}
