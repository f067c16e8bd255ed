package org.blocktrack.cli.data;

import java.nio.file.Path;
import java.util.IntSummaryStatistics;
import java.util.SortedMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.blocktrack.cli.BadInputException;
import org.blocktrack.cli.data.format.DataFiles;
import org.blocktrack.cli.data.format.ExpectedFeatures;
import org.blocktrack.cli.data.format.Label;
import org.blocktrack.cli.data.format.RowSource;
import org.blocktrack.cli.data.input.MessageText;
import org.blocktrack.cli.data.input.ReadLog;
import org.jspecify.annotations.Nullable;

/** Loads a training set: measures it, settles its preprocessing, splits it and stores it. */
final class TrainingLoader {
  private static final String RANK = "{rank}";

  private final DataRequest request;
  private final Purpose purpose;
  private final ReadLog log = new ReadLog();
  private final boolean ownFile;
  private final boolean classes;

  TrainingLoader(DataRequest request, Purpose purpose) {
    this.request = request;
    this.purpose = purpose;
    ownFile = request.file != null && request.file.toString().contains(RANK);
    classes = purpose.classify() || !request.positive.isEmpty();
  }

  Dataset load() {
    if (request.file == null) {
      return load(new GeneratedRows(request.synthetic, purpose.seed()));
    }
    try (var files = new DataFiles(request.settings, log)) {
      Path labels = request.labels == null ? null : forRank(request.labels);
      var chosen = new ExpectedFeatures.Chosen(request.labelColumn, request.dropped);
      return load(files.open(forRank(request.file), labels, chosen));
    }
  }

  private Path forRank(Path pattern) {
    if (pattern.toString().contains(RANK) != ownFile) {
      throw new BadInputException("write " + RANK + " in both DATA and --labels, or in neither");
    }
    String rank = Integer.toString(purpose.ranks().rank());
    return ownFile ? Path.of(pattern.toString().replace(RANK, rank)) : pattern;
  }

  private Dataset load(RowSource source) {
    Scan.Labels labels = classes ? Scan.Labels.CLASSES : Scan.Labels.NUMBERS;
    var scan = new Scan(source, request.rows, request.settings.skipBadRows(), labels, log);
    int sharers = ownFile ? 1 : purpose.ranks().size();
    var survey =
        new Survey(
            scan,
            new Survey.Plan(
                request.scale != null ? request.scale : source.defaultScale(),
                classes,
                request.standardize,
                request.split.needsLabels(),
                sharers,
                purpose.floatRun()));
    Tally own = survey.tally();
    String name = ownFile ? String.valueOf(request.file) : source.name();
    Tally all = ownFile ? own.gather(purpose.ranks(), name) : own;
    int base = indexBase(all, name);
    Preprocessing steps = settle(all, base, name);
    Shards shards = split((int) own.rows(), survey.sortKeys(steps.labels()));
    long entries =
        sharers == 1
            ? own.entries()
            : shards.keptRows().map(survey.rowSizes()).asLongStream().sum();
    return new Filling(scan, all, steps, base, purpose.floatRun(), log)
        .store(shards, entries, true);
  }

  private boolean isIndexed(Tally tally) {
    return tally.form().sparse() && request.file != null;
  }

  private int indexBase(Tally tally, String name) {
    Integer given = request.settings.indexBase();
    if (given != null && isIndexed(tally) && tally.lowest() < given) {
      throw new BadInputException(name + " has the index 0; leave out --index-base 1");
    }
    return isIndexed(tally) && given != null ? given : Math.min(tally.lowest(), 1);
  }

  private Preprocessing settle(Tally tally, int base, String name) {
    int found = Math.max(0, tally.highest() + 1 - base);
    int features = request.features != null ? request.features : found;
    if (features < found || (features > found && !isIndexed(tally))) {
      throw new BadInputException(
          "%s has %s; --features can only widen a LIBSVM file, so raise it or leave it out"
              .formatted(name, MessageText.count(found, "feature")));
    }
    if (features == 0) {
      throw new BadInputException(name + " has labels but no features; export it again");
    }
    LabelMapping labels = mapLabels(tally, name);
    return new Preprocessing(
        features,
        isIndexed(tally) ? Integer.valueOf(base) : null,
        tally.form().columns(),
        tally.form().scale(),
        request.standardize
            ? new Moments(tally.moments()).finish(tally.rows(), base, features, request.center)
            : null,
        request.intercept,
        labels);
  }

  private @Nullable LabelMapping mapLabels(Tally tally, String name) {
    if (request.file == null) {
      log.fact("labels are +1 and -1, from a planted model with seed " + purpose.seed());
      return classes ? LabelMapping.SIGNS : null;
    }
    if (!classes) {
      log.fact("labels are kept as numbers");
      return null;
    }
    SortedMap<Label, Long> counts = tally.labelCounts();
    LabelMapping mapping = LabelMapping.of(counts, request.positive, name, log);
    long positives = mapping.positive().stream().mapToLong(k -> counts.getOrDefault(k, 0L)).sum();
    log.fact(
        "+1 is label %s (%s); -1 is label %s (%s)"
            .formatted(
                MessageText.list(mapping.positive()),
                MessageText.count(positives, "row"),
                MessageText.list(mapping.negative()),
                MessageText.count(tally.rows() - positives, "row")));
    return mapping;
  }

  private Shards split(int rows, double[] labels) {
    int first = purpose.firstLocalAgent();
    int offset = ownFile ? first : 0;
    IntUnaryOperator owner =
        request.split.deal(
            rows,
            labels,
            ownFile ? purpose.localAgents() : purpose.agents(),
            Streams.SPLIT.generator(purpose.seed(), offset));
    var shards =
        new Shards(
            row -> offset + owner.applyAsInt(row),
            rows,
            first,
            purpose.localAgents(),
            request.split.keepsOrder());
    IntSummaryStatistics sizes = IntStream.of(shards.sizes()).summaryStatistics();
    log.fact(
        "split %s: %s%s an agent%s"
            .formatted(
                request.split,
                sizes.getMin() == sizes.getMax() ? "" : MessageText.number(sizes.getMin()) + " to ",
                MessageText.count(sizes.getMax(), "row"),
                purpose.ranks().size() == 1 ? "" : " on rank " + purpose.ranks().rank()));
    return shards;
  }
}
