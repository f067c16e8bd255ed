package org.blocktrack.model.internal.data;

import java.lang.foreign.Arena;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.blocktrack.Samples;
import org.blocktrack.Storage;
import org.blocktrack.model.internal.rows.Columns;
import org.blocktrack.model.internal.rows.Label;
import org.blocktrack.model.internal.rows.Row;
import org.blocktrack.model.internal.rows.RowSource;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.ReadLog;
import org.jspecify.annotations.Nullable;

/**
 * The second pass, which stores the rows and sums up how they were read.
 *
 * @param statistics of the whole data set, so that every rank chooses the same layout
 * @param base the index of the first feature in the source's rows
 * @param someLackLabels whether there are rows without a label, which get the weight 0
 * @param references whether each one-hot column's reference value sets no feature
 */
record StoringPass(
    ValidRows validRows,
    RowStatistics statistics,
    Preprocessing steps,
    int base,
    boolean floatRun,
    boolean someLackLabels,
    boolean references,
    ReadLog log) {
  /** Within this magnitude and its inverse, rounding to float keeps all the digits that matter. */
  private static final double SAFE_IN_FLOAT = 1e30;

  /**
   * Stores the rows that the shards keep, which have the given number of entries as read.
   *
   * @param storedLabel null to store no labels
   */
  @SuppressWarnings("MustBeClosedChecker") // The data set takes over the arena.
  Dataset store(Shards shards, long entries, @Nullable ToDoubleFunction<Label> storedLabel) {
    RowSource source = validRows.source();
    if (!Double.isFinite(statistics.extremes().largest() * steps.scale())) {
      throw new BadInputException(
          source.name() + ": the scale makes a value infinite; lower --scale");
    }
    var preprocessor = new RowPreprocessor(steps, source.sparse(), base, references);
    SampleLayout whole =
        new SampleLayout(
                statistics.rows(),
                preprocessor.entries(statistics.rows(), statistics.entries()),
                steps.width(),
                preprocessor.givesSparseRows(),
                storage())
            .smallest();
    SampleLayout own =
        whole.forShare(shards.keptCount(), preprocessor.entries(shards.keptCount(), entries));
    Arena arena = Arena.ofShared();
    try {
      boolean weighted = statistics.weighted() || (storedLabel != null && someLackLabels);
      double[] weights = weighted ? new double[shards.keptCount()] : null;
      double[] offsets = steps.offset().exists() ? new double[shards.keptCount()] : null;
      var writer = new SampleWriter(arena, own, source.name(), mend());
      fill(
          shards,
          row -> {
            boolean known = storedLabel != null && !row.label.equals(Label.NONE);
            if (weights != null) {
              weights[writer.rows()] = known ? row.weight : 0;
            }
            if (offsets != null) {
              offsets[writer.rows()] = row.offset;
            }
            double label = storedLabel != null && known ? storedLabel.applyAsDouble(row.label) : 0;
            writer.append(preprocessor.apply(row), preprocessor.givesSparseRows(), label);
          });
      Samples samples =
          steps.deferredScale() == 1
              ? writer.finish()
              : writer.finish().scaled(steps.deferredScale());
      if (whole.storage() != exactStorage()) {
        log.warn(
            "--precision float rounds the features to about seven digits, and the objective is that"
                + " of the rounded data");
      }
      if (preprocessor.ignored() > 0) {
        log.warn(
            "%s: ignored %s beyond the model's %s"
                .formatted(
                    source.name(),
                    MessageText.count(preprocessor.ignored(), "value"),
                    MessageText.count(steps.features(), "feature")));
      }
      Columns columns = source.columns();
      if (columns != null) {
        preprocessor.warnOfUnseen(source.name(), columns, log);
      }
      Dataset.Summary summary = summary(whole, preprocessor.unseen());
      return new Dataset(
          arena,
          offsets == null ? samples : samples.withOffsets(offsets),
          weights,
          offsets,
          shards,
          steps,
          storedLabel != null,
          summary);
    } catch (RuntimeException | Error e) {
      arena.close();
      throw e;
    }
  }

  /** The narrowest type that loses nothing which the run would keep. */
  private Storage storage() {
    Storage exact = exactStorage();
    boolean fits =
        steps.standardization() != null
            || (isSafe(statistics.extremes().largest()) && isSafe(steps.scale()));
    return exact == Storage.DOUBLE && floatRun && fits ? Storage.FLOAT : exact;
  }

  private Storage exactStorage() {
    Storage values =
        steps.standardization() != null || statistics.missing() > 0
            ? Storage.DOUBLE
            : statistics.narrowest();
    return steps.addedOnes() > 0
        ? RowStatistics.wider(values, SampleLayout.narrowestFor(steps.storedOne()))
        : values;
  }

  private static boolean isSafe(double value) {
    return Math.abs(value) < SAFE_IN_FLOAT && Math.abs(value) > 1 / SAFE_IN_FLOAT;
  }

  private void fill(Shards shards, Consumer<Row> store) {
    String changed = validRows.source().name() + " changed while it was read; run again";
    try {
      if (validRows.run(shards::keeps, store) != shards.fileRows()) {
        throw new BadInputException(changed);
      }
    } catch (IndexOutOfBoundsException e) {
      throw new BadInputException(changed, e);
    }
  }

  private String mend() {
    return validRows.source().sparse() && steps.centers()
        ? "centring makes sparse rows dense, so train with --no-center"
        : MemoryCheck.FEWER_ROWS;
  }

  private Dataset.Largest largest() {
    if (statistics.labelExtremes().standsAlone()) {
      return new Dataset.Largest(statistics.labelExtremes().largest(), "the label's column", true);
    }
    Extremes extremes = statistics.extremes();
    return new Dataset.Largest(
        extremes.largest(),
        extremes.largest() > 0 ? statistics.describe(extremes.index()) : "",
        extremes.standsAlone());
  }

  private Dataset.Summary summary(SampleLayout whole, long unseenValues) {
    RowSource source = validRows.source();
    List<String> lines = new ArrayList<>();

    lines.add(
        source.name()
            + ": "
            + source.format()
            + (source.indexed() ? ", indices from " + base : ""));
    lines.add(whole.describe() + " (" + MessageText.size(whole.bytes()) + ")");
    lines.addAll(log.facts());
    if (statistics.allSkipped() > 0) {
      lines.add("skipped " + MessageText.count(statistics.allSkipped(), "bad row"));
    }
    if (statistics.weightless() > 0) {
      lines.add("left out " + MessageText.count(statistics.weightless(), "row") + " of weight 0");
    }
    if (statistics.missing() > 0) {
      lines.add(
          "gave "
              + MessageText.count(statistics.missing(), "missing value")
              + " the mean of the training rows");
    }
    if (steps.scale() != 1) {
      String scale = BigDecimal.valueOf(steps.scale()).stripTrailingZeros().toString();
      lines.add("features are multiplied by " + (steps.scale() == 1 / 255.0 ? "1/255" : scale));
    }
    if (steps.standardization() != null) {
      String densified = source.sparse() ? ", which makes rows dense (see --no-center)" : "";
      lines.add(
          steps.centers()
              ? "features are standardized to mean 0 and deviation 1" + densified
              : "features are divided by their deviation and not centred");
    }
    if (steps.hasOneHot() && (steps.scale() != 1 || steps.standardization() != null)) {
      lines.add("one-hot features stay 0 and 1");
    }
    if (references && steps.hasOneHot()) {
      lines.add("each one-hot column's first value in byte order is its reference");
    }
    if (steps.intercept()) {
      lines.add("the last feature is the intercept, always 1");
    }
    return new Dataset.Summary(
        statistics.rows() + statistics.weightless(),
        statistics.weight(),
        statistics.allSkipped(),
        validRows.skipped().numbers(),
        largest(),
        unseenValues,
        whole.sparse(),
        references,
        List.copyOf(lines),
        log.warnings());
  }
}
