package org.blocktrack.model.internal.data;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SortedMap;
import java.util.function.IntPredicate;
import org.blocktrack.LossFunction;
import org.blocktrack.Ranks;
import org.blocktrack.model.internal.rows.Label;
import org.blocktrack.model.internal.rows.MatchedSource;
import org.blocktrack.model.internal.rows.RowSource;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.ReadLog;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** Loads a training set: measures it, settles its preprocessing, splits it and stores it. */
public final class TrainingLoader {
  public static final String RANK = "{rank}";

  private final Recipe recipe;
  private final RowSource source;
  private final String name;
  private final TargetRun target;
  private final ReadLog log;
  private final boolean ownFile;
  private final boolean classes;

  /**
   * Prepares to load the rows.
   *
   * @param pattern where each rank has rows of its own, a name for them all, in which any {@link
   *     #RANK} stands for the rank
   */
  public TrainingLoader(
      Recipe recipe, TargetRun target, RowSource source, @Nullable String pattern, ReadLog log) {
    this.recipe = recipe;
    this.target = target;
    this.log = log;
    ownFile = pattern != null;
    this.source = ownFile && target.ranks().size() > 1 ? matched(source, target.ranks()) : source;
    name = pattern != null ? pattern : source.name();
    classes = target.labels() != LossFunction.Labels.NUMBERS || !recipe.positive.isEmpty();
  }

  /** Puts the columns in the order of rank 0's. If any differ, every rank says so. */
  private static RowSource matched(RowSource own, Ranks ranks) {
    List<RowStatistics.Form> all =
        Difference.gather(
            ranks,
            new RowStatistics.Form(own.sparse(), own.defaultScale(), own.columns()),
            RowStatistics.Form.class);
    for (int rank = 1; rank < all.size(); rank++) {
      MatchedSource.requireAlike(
          "rank 0", all.getFirst().columns(), "rank " + rank, all.get(rank).columns());
    }
    return MatchedSource.of(own, all.getFirst().columns());
  }

  public Dataset load() {
    BadInputException.unless(
        !(source.sparse() && recipe.missing.isNamed(0)),
        source.name()
            + " leaves its zeros out, so 0 cannot mark a missing value; take it out of"
            + " --na-values");
    ValidRows.Labels labels = classes ? ValidRows.Labels.CLASSES : ValidRows.Labels.NUMBERS;
    var validRows =
        new ValidRows(source, recipe.rows, recipe.skipBadRows, labels, !recipe.eachRowOnce, log);
    int sharers = ownFile ? 1 : target.ranks().size();
    var measured =
        new MeasuringPass(
            validRows,
            new MeasuringPass.Options(
                recipe.scale != null ? recipe.scale : source.defaultScale(),
                classes,
                true,
                recipe.standardize || recipe.missing.filled(),
                recipe.split.needsLabels(),
                sharers,
                target.floatRun(),
                recipe.eachRowOnce));
    Consent consent = recipe.consent;
    if (consent != null) {
      measured.require(consent);
    }
    RowStatistics own = consent == null ? measured.statistics() : measured.statistics().blurred();

    RowStatistics all = ownFile ? own.gather(target.ranks(), name) : own;
    if (sharers > 1) {
      own.requireSameOnAll(target.ranks(), name);
    }
    all.checkWeights(name);
    int base = indexBase(all);
    Preprocessing steps;
    try {
      steps = settle(all, base, own.rows());
    } catch (BadInputException e) {
      // What is wrong with the rows that are left may come from those that are not.
      SkippedRows skipped = validRows.skipped();
      throw skipped.count() == 0 || !e.publicReason().isEmpty()
          ? e
          : new BadInputException(
              e.getMessage() + ". That is after skipping " + skipped.inWords() + skipped.details(),
              e);
    }
    requireSameOnAll(steps);
    reportSkipped(all);
    Shards shards = new Dealing(recipe, target, ownFile, log).shards(measured, all, steps.labels());
    if (recipe.heldOut != null) {
      steps = withoutHeldOut(steps, all, base, validRows, shards, recipe.heldOut);
    }
    long entries =
        sharers == 1
            ? own.entries()
            : shards.keptRows().map(measured.rowSizes()).asLongStream().sum();
    ClassLabels mapping = steps.labels();
    return new StoringPass(
            validRows, all, steps, base, target.floatRun(), false, recipe.references, log)
        .store(shards, entries, mapping == null ? Label::value : mapping::stored);
  }

  private void requireSameOnAll(Preprocessing steps) {
    if (target.ranks().size() > 1) {
      BadInputException.unless(
          Difference.among(target.ranks(), JsonMapper.shared().writeValueAsString(steps)).isEmpty(),
          "the ranks would prepare their rows in different ways; give all the same data options,"
              + " such as --na-values");
    }
  }

  /** Only one rank speaks, so it tells of the others' files too. */
  private void reportSkipped(RowStatistics all) {
    if (all.skipped().size() > 1 && all.allSkipped() > 0 && !recipe.split.followsParts()) {
      List<String> counts = new ArrayList<>();
      for (int rank = 0; rank < all.skipped().size(); rank++) {
        if (all.skipped().get(rank) > 0) {
          counts.add(
              MessageText.number(all.skipped().get(rank))
                  + " in "
                  + name.replace(RANK, Integer.toString(rank)));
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
        && source.generatedEntries() == 0;
  }

  private int indexBase(RowStatistics statistics) {
    Integer given = recipe.indexBase;
    if (given != null && isIndexed(statistics) && statistics.lowest() < given) {
      throw new BadInputException(name + " has the index 0; leave out --index-base 1");
    }
    return isIndexed(statistics) && given != null ? given : Math.min(statistics.lowest(), 1);
  }

  private Preprocessing settle(RowStatistics statistics, int base, long ownRows) {
    int found = Math.max(0, statistics.highest() + 1 - base);
    int features = recipe.features != null ? recipe.features : found;
    if (features < found || (features > found && !isIndexed(statistics))) {
      throw new BadInputException(
          "%s has %s; --features can only widen a LIBSVM file, so raise it or leave it out"
              .formatted(name, MessageText.count(found, "feature")));
    }
    OneHot oneHot = OneHot.of(statistics, name, recipe.missing.marks() == null, log);
    if (features + oneHot.features() == 0) {
      throw new BadInputException(name + " has labels but no features; export it again");
    }
    ClassLabels labels = mapLabels(statistics);
    var plain =
        new Preprocessing(
            features,
            isIndexed(statistics) ? Integer.valueOf(base) : null,
            statistics.form().columns(),
            oneHot,
            statistics.form().scale(),
            null,
            recipe.intercept,
            labels,
            recipe.missing.marks(),
            null);
    if (recipe.consent != null) {
      recipe.consent.requireHidden(ownRows, (long) plain.width() * plain.outputs());
    }
    double weight = recipe.eachRowOnce ? (double) statistics.rows() : statistics.weight();
    return learn(
        plain,
        statistics,
        base,
        new FeatureMoments(statistics.moments()),
        statistics.rows(),
        weight);
  }

  /** From the moments of so many rows, of this total weight. */
  private Preprocessing learn(
      Preprocessing steps,
      RowStatistics statistics,
      int base,
      FeatureMoments moments,
      long rows,
      double weight) {
    int features = steps.features();
    if (recipe.standardize || recipe.missing.filled()) {
      moments.addZeros(rows, weight, base, features);
    }
    return steps.with(
        recipe.standardize && features > 0
            ? moments.finish(statistics, base, features, recipe.center, log)
            : null,
        recipe.missing.filled() ? moments.fills(statistics, base, features, log) : null);
  }

  private Preprocessing withoutHeldOut(
      Preprocessing steps,
      RowStatistics all,
      int base,
      ValidRows validRows,
      Shards shards,
      IntPredicate heldOut) {
    var moments = new FeatureMoments();
    var weights = new DoubleSummaryStatistics();
    int[] place = {0};
    validRows.run(
        shards::keeps,
        row -> {
          if (!heldOut.test(place[0]++)) {
            moments.add(row, source.sparse(), steps.scale(), row.weight);
            weights.accept(row.weight);
          }
        });
    double[] sizes = target.ranks().sum((double) weights.getCount(), weights.getSum());
    return learn(
        steps,
        all,
        base,
        (recipe.consent == null ? moments : moments.blurred(steps.scale())).gather(target.ranks()),
        (long) sizes[0],
        sizes[1]);
  }

  private @Nullable ClassLabels mapLabels(RowStatistics statistics) {
    boolean classEach = target.labels() == LossFunction.Labels.CLASSES;
    if (source.generatedEntries() > 0) {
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
        recipe.positive.stream()
            .map(String::strip)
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
}
