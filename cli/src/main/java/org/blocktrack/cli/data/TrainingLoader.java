package org.blocktrack.cli.data;

import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.SortedMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.blocktrack.LossFunction;
import org.blocktrack.cli.BadInputException;
import org.blocktrack.cli.data.format.DataFiles;
import org.blocktrack.cli.data.format.Label;
import org.blocktrack.cli.data.format.MissingValues;
import org.blocktrack.cli.data.format.RowSource;
import org.blocktrack.cli.data.input.MessageText;
import org.blocktrack.cli.data.input.ReadLog;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** Loads a training set: measures it, settles its preprocessing, splits it and stores it. */
final class TrainingLoader {
  private final DataRequest request;
  private final TargetRun target;
  private final ReadLog log = new ReadLog();
  private final boolean ownFile;
  private final boolean classes;

  TrainingLoader(DataRequest request, TargetRun target) {
    this.request = request;
    this.target = target;
    ownFile = request.file != null && RankFiles.isPattern(request.file);
    classes = target.labels() != LossFunction.Labels.NUMBERS || !request.positive.isEmpty();
  }

  Dataset load() {
    if (request.file == null) {
      return load(new GeneratedRows(request.synthetic, target.seed()));
    }
    try (var files = new DataFiles(request.settings, log)) {
      return load(new RankFiles(request, request.file, target.ranks(), log).open(files));
    }
  }

  private Dataset load(RowSource source) {
    DataRequest.require(
        !(source.sparse() && request.settings.missing().isNamed(0)),
        source.name()
            + " leaves its zeros out, so 0 cannot mark a missing value; take it out of"
            + " --na-values");
    ValidRows.Labels labels = classes ? ValidRows.Labels.CLASSES : ValidRows.Labels.NUMBERS;
    var validRows =
        new ValidRows(
            source,
            request.rows,
            request.settings.skipBadRows(),
            labels,
            !request.eachRowOnce,
            log);
    int sharers = ownFile ? 1 : target.ranks().size();
    var measured =
        new MeasuringPass(
            validRows,
            new MeasuringPass.Options(
                request.scale != null ? request.scale : source.defaultScale(),
                classes,
                true,
                request.standardize || request.settings.missing().filled(),
                request.split.needsLabels(),
                sharers,
                target.floatRun(),
                request.eachRowOnce));
    RowStatistics own = measured.statistics();
    String name = ownFile ? String.valueOf(request.file) : source.name();
    RowStatistics all = ownFile ? own.gather(target.ranks(), name) : own;
    if (sharers > 1) {
      own.requireSameOnAll(target.ranks(), name);
    }
    all.checkWeights(name);
    int base = indexBase(all, name);
    Preprocessing steps;
    try {
      steps = settle(all, base, name);
    } catch (BadInputException e) {
      // What is wrong with the rows that are left may come from those that are not.
      SkippedRows skipped = validRows.skipped();
      throw skipped.count() == 0
          ? e
          : new BadInputException(
              e.getMessage() + ". That is after skipping " + skipped.inWords() + skipped.details(),
              e);
    }
    requireSameOnAll(steps);
    reportSkipped(all);
    Shards shards = split((int) own.rows(), measured.sortKeys(steps.labels()));
    long entries =
        sharers == 1
            ? own.entries()
            : shards.keptRows().map(measured.rowSizes()).asLongStream().sum();
    ClassLabels mapping = steps.labels();
    return new StoringPass(validRows, all, steps, base, target.floatRun(), false, log)
        .store(shards, entries, mapping == null ? Label::value : mapping::stored);
  }

  private void requireSameOnAll(Preprocessing steps) {
    if (target.ranks().size() > 1) {

      DataRequest.require(
          Difference.among(target.ranks(), JsonMapper.shared().writeValueAsString(steps)).isEmpty(),
          "the ranks would prepare their rows in different ways; give all the same data options");
    }
  }

  /** Only one rank speaks, so it tells of the others' files too. */
  private void reportSkipped(RowStatistics all) {
    if (request.file != null && all.skipped().size() > 1 && all.allSkipped() > 0) {
      List<String> counts = new ArrayList<>();
      for (int rank = 0; rank < all.skipped().size(); rank++) {
        if (all.skipped().get(rank) > 0) {
          counts.add(
              MessageText.number(all.skipped().get(rank))
                  + " in "
                  + RankFiles.of(request.file, rank));
        }
      }
      log.warn(
          "skipped %s in all: %s"
              .formatted(MessageText.count(all.allSkipped(), "bad row"), MessageText.list(counts)));
    }
  }

  private boolean isIndexed(RowStatistics statistics) {
    return statistics.form().sparse()
        && statistics.form().columns() == null
        && request.file != null;
  }

  private int indexBase(RowStatistics statistics, String name) {
    Integer given = request.settings.indexBase();
    if (given != null && isIndexed(statistics) && statistics.lowest() < given) {
      throw new BadInputException(name + " has the index 0; leave out --index-base 1");
    }
    return isIndexed(statistics) && given != null ? given : Math.min(statistics.lowest(), 1);
  }

  private Preprocessing settle(RowStatistics statistics, int base, String name) {
    int found = Math.max(0, statistics.highest() + 1 - base);
    int features = request.features != null ? request.features : found;
    if (features < found || (features > found && !isIndexed(statistics))) {
      throw new BadInputException(
          "%s has %s; --features can only widen a LIBSVM file, so raise it or leave it out"
              .formatted(name, MessageText.count(found, "feature")));
    }
    OneHot oneHot = OneHot.of(statistics, name, request.settings.missing().marks() == null, log);
    if (features + oneHot.features() == 0) {
      throw new BadInputException(name + " has labels but no features; export it again");
    }
    ClassLabels labels = mapLabels(statistics, name);
    MissingValues missing = request.settings.missing();
    var moments = new FeatureMoments(statistics.moments());
    if (request.standardize || missing.filled()) {
      double weight = request.eachRowOnce ? (double) statistics.rows() : statistics.weight();
      moments.addZeros(statistics.rows(), weight, base, features);
    }
    return new Preprocessing(
        features,
        isIndexed(statistics) ? Integer.valueOf(base) : null,
        statistics.form().columns(),
        oneHot,
        statistics.form().scale(),
        request.standardize && features > 0
            ? moments.finish(statistics, base, features, request.center, log)
            : null,
        request.intercept,
        labels,
        missing.marks(),
        missing.filled() ? moments.fills(statistics, base, features, log) : null);
  }

  private @Nullable ClassLabels mapLabels(RowStatistics statistics, String name) {
    boolean classEach = target.labels() == LossFunction.Labels.CLASSES;
    if (request.file == null) {
      log.fact("labels are +1 and -1, from a planted model with seed " + target.seed());
      if (classEach) {
        return new ClassList(LabelMapping.SIGNS.names());
      }
      return classes ? LabelMapping.SIGNS : null;
    }
    if (!classes) {
      log.fact("labels are kept as numbers");
      return null;
    }
    SortedMap<Label, Long> counts = statistics.labelCounts();
    if (classEach) {
      return ClassList.of(counts, name, log);
    }
    List<Label> positive =
        request.positive.stream()
            .map(
                text ->
                    counts.containsKey(Label.parseExactly(text))
                        ? Label.parseExactly(text)
                        : Label.parse(text))
            .toList();
    LabelMapping mapping = LabelMapping.of(counts, positive, name, log);
    long positives = mapping.positive().stream().mapToLong(k -> counts.getOrDefault(k, 0L)).sum();
    log.fact(
        "+1 is label %s (%s); -1 is label %s (%s)"
            .formatted(
                MessageText.list(mapping.positive()),
                MessageText.count(positives, "row"),
                MessageText.list(mapping.negative()),
                MessageText.count(statistics.rows() - positives, "row")));
    return mapping;
  }

  private Shards split(int rows, double[] labels) {
    int first = target.firstLocalAgent();
    int offset = ownFile ? first : 0;
    IntUnaryOperator owner =
        request.split.deal(
            rows,
            labels,
            ownFile ? target.localAgents() : target.agents(),
            RandomStreams.SPLIT.generator(target.seed(), offset));
    var shards =
        new Shards(
            row -> offset + owner.applyAsInt(row),
            rows,
            first,
            target.localAgents(),
            request.split.keepsOrder());
    IntSummaryStatistics sizes = IntStream.of(shards.sizes()).summaryStatistics();
    log.fact(
        "split %s: %s%s an agent%s"
            .formatted(
                request.split,
                sizes.getMin() == sizes.getMax() ? "" : MessageText.number(sizes.getMin()) + " to ",
                MessageText.count(sizes.getMax(), "row"),
                target.ranks().size() == 1 ? "" : " on rank " + target.ranks().rank()));
    return shards;
  }
}
