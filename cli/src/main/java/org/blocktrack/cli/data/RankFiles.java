package org.blocktrack.cli.data;

import static org.blocktrack.model.internal.data.TrainingLoader.RANK;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.blocktrack.Ranks;
import org.blocktrack.cli.data.format.DataFiles;
import org.blocktrack.cli.data.format.JoinedSource;
import org.blocktrack.model.internal.data.Difference;
import org.blocktrack.model.internal.rows.RowSource;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.ReadLog;

/** Opens this process's training files, whose path may stand for one file a rank. */
public record RankFiles(DataRequest request, Path pattern, Ranks ranks, ReadLog log) {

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

  /** A process that runs alone takes all the files. */
  RowSource open(DataFiles files) {
    if (request.labels != null && isPattern(request.labels) != isPattern(pattern)) {
      throw new BadInputException("write " + RANK + " in both DATA and --labels, or in neither");
    }
    int count = all(pattern).size();
    if (ranks.size() > 1 && count > ranks.size()) {
      log.warn(
          "%s has no rank, and is left out; start %s ranks to use every file"
              .formatted(of(pattern, ranks.size()), count));
    }
    if (ranks.size() > 1 || count == 1) {
      return open(files, ranks.rank(), this::ofAnyRank);
    }
    List<Integer> texts = new ArrayList<>();
    try (var trial = new DataFiles(request.settings, new ReadLog())) {
      for (int rank = 0; request.columns.hasOneHot() && rank < count; rank++) {
        open(
            trial,
            rank,
            own -> {
              texts.addAll(own);
              return own;
            });
      }
    }
    return new JoinedSource(
        pattern.toString(),
        IntStream.range(0, count).mapToObj(rank -> open(files, rank, _ -> texts)).toList());
  }

  private RowSource open(DataFiles files, int rank, UnaryOperator<List<Integer>> agreement) {
    return files.open(
        of(pattern, rank),
        request.labels == null ? null : of(request.labels, rank),
        request.columns.agreeing(agreement));
  }

  private List<Integer> ofAnyRank(List<Integer> columns) {
    String own = columns.stream().map(String::valueOf).collect(Collectors.joining("\n"));
    return Difference.texts(ranks, own).stream()
        .flatMap(String::lines)
        .map(Integer::valueOf)
        .toList();
  }
}
