package org.blocktrack.cli.data;

import java.lang.foreign.Arena;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.blocktrack.Samples;
import org.blocktrack.Storage;
import org.blocktrack.cli.BadInputException;
import org.blocktrack.cli.data.format.Label;
import org.blocktrack.cli.data.format.RowSource;
import org.blocktrack.cli.data.input.MessageText;
import org.blocktrack.cli.data.input.ReadLog;

/**
 * The second pass, which stores the rows and sums up how they were read.
 *
 * @param statistics of the whole data set, so that every rank chooses the same layout
 * @param base the index of the first feature in the source's rows
 */
record StoringPass(
    ValidRows validRows,
    RowStatistics statistics,
    Preprocessing steps,
    int base,
    boolean floatRun,
    ReadLog log) {
  /** Within this magnitude and its inverse, rounding to float keeps all the digits that matter. */
  private static final double SAFE_IN_FLOAT = 1e30;

  /** Stores the rows that the shards keep, which have the given number of entries as read. */
  @SuppressWarnings("MustBeClosedChecker") // The data set takes over the arena.
  Dataset store(Shards shards, long entries, boolean labelled) {
    RowSource source = validRows.source();
    if (!Double.isFinite(statistics.largest() * steps.scale())) {
      throw new BadInputException(
          source.name() + ": the scale makes a value infinite; lower --scale");
    }
    var preprocessor = new RowPreprocessor(steps, source.sparse(), base);
    int added = steps.intercept() ? 1 : 0;
    SampleLayout whole =
        new SampleLayout(
                statistics.rows(),
                statistics.entries() + added * statistics.rows(),
                steps.width(),
                preprocessor.givesSparseRows(),
                storage())
            .smallest();
    SampleLayout own =
        whole.forShare(shards.keptCount(), entries + (long) added * shards.keptCount());
    Arena arena = Arena.ofShared();
    try {
      Samples samples =
          fill(new SampleWriter(arena, own, source.name(), mend()), preprocessor, shards, labelled);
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
      return new Dataset(arena, samples, shards, steps, labelled, summary(whole));
    } catch (RuntimeException | Error e) {
      arena.close();
      throw e;
    }
  }

  /** The narrowest type that loses nothing which the run would keep. */
  private Storage storage() {
    Storage exact = exactStorage();
    boolean fits =
        steps.standardization() != null || (isSafe(statistics.largest()) && isSafe(steps.scale()));
    return exact == Storage.DOUBLE && floatRun && fits ? Storage.FLOAT : exact;
  }

  private Storage exactStorage() {
    Storage values = steps.standardization() != null ? Storage.DOUBLE : statistics.narrowest();
    return steps.intercept()
        ? RowStatistics.wider(values, RowStatistics.narrowestFor(steps.storedIntercept()))
        : values;
  }

  private static boolean isSafe(double value) {
    return Math.abs(value) < SAFE_IN_FLOAT && Math.abs(value) > 1 / SAFE_IN_FLOAT;
  }

  private Samples fill(
      SampleWriter writer, RowPreprocessor preprocessor, Shards shards, boolean labelled) {
    String changed = validRows.source().name() + " changed while it was read; run again";
    try {
      int rows =
          validRows.run(
              shards::keeps,
              row -> {
                double label = labelled ? valueOf(row.label) : 0;
                writer.append(preprocessor.apply(row), preprocessor.givesSparseRows(), label);
              });
      if (rows != shards.fileRows()) {
        throw new BadInputException(changed);
      }
    } catch (IndexOutOfBoundsException e) {
      throw new BadInputException(changed, e);
    }
    Samples samples = writer.finish();
    return steps.deferredScale() == 1 ? samples : samples.scaled(steps.deferredScale());
  }

  private double valueOf(Label label) {
    return steps.labels() == null ? label.value() : steps.labels().sign(label);
  }

  private String mend() {
    return validRows.source().sparse() && steps.centers()
        ? "centring makes sparse rows dense, so train with --no-center"
        : "use fewer with --rows, or spread them over machines with --mpi";
  }

  private Dataset.Summary summary(SampleLayout whole) {
    RowSource source = validRows.source();
    List<String> lines = new ArrayList<>();

    lines.add(
        source.name()
            + ": "
            + source.format()
            + (source.indexed() ? ", indices from " + base : ""));
    lines.add(whole.describe() + " (" + MessageText.size(whole.bytes()) + ")");
    lines.addAll(log.facts());
    if (statistics.skipped() > 0) {
      lines.add("skipped " + MessageText.count(statistics.skipped(), "bad row"));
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
    if (steps.intercept()) {
      lines.add("the last feature is the intercept, always 1");
    }
    return new Dataset.Summary(
        source.format(),
        statistics.rows(),
        statistics.skipped(),
        List.copyOf(lines),
        log.warnings());
  }
}
