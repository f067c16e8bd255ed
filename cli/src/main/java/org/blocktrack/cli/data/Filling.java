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
 * The second pass, which stores the rows and gives the account of them.
 *
 * @param tally of the whole data set, so that every rank chooses the same layout
 * @param base the index of the first feature in the source's rows
 */
record Filling(
    Scan scan, Tally tally, Preprocessing steps, int base, boolean floatRun, ReadLog log) {
  /** Within this magnitude and its inverse, rounding to float keeps all the digits that matter. */
  private static final double SAFE_IN_FLOAT = 1e30;

  /** Stores the rows that the shards keep, which have the given number of entries as read. */
  @SuppressWarnings("MustBeClosedChecker") // The data set takes over the arena.
  Dataset store(Shards shards, long entries, boolean labelled) {
    RowSource source = scan.source();
    if (!Double.isFinite(tally.largest() * steps.scale())) {
      throw new BadInputException(
          source.name() + ": the scale makes a value infinite; lower --scale");
    }
    var shaper = new RowShaper(steps, source.sparse(), base);
    int added = steps.intercept() ? 1 : 0;
    Layout whole =
        new Layout(
                tally.rows(),
                tally.entries() + added * tally.rows(),
                steps.width(),
                shaper.givesSparseRows(),
                storage())
            .smallest();
    Layout own = whole.forShare(shards.keptCount(), entries + (long) added * shards.keptCount());
    Arena arena = Arena.ofShared();
    try {
      Samples samples =
          fill(new SampleWriter(arena, own, source.name(), mend()), shaper, shards, labelled);
      if (shaper.ignored() > 0) {
        log.warn(
            "%s: ignored %s beyond the model's %s"
                .formatted(
                    source.name(),
                    MessageText.count(shaper.ignored(), "value"),
                    MessageText.count(steps.features(), "feature")));
      }
      return new Dataset(arena, samples, shards, steps, labelled, account(whole));
    } catch (RuntimeException | Error e) {
      arena.close();
      throw e;
    }
  }

  /** The narrowest type that loses nothing which the run would keep. */
  private Storage storage() {
    boolean standardized = steps.standardization() != null;
    Storage exact = standardized ? Storage.DOUBLE : tally.narrowest();
    if (steps.intercept()) {
      exact = Tally.wider(exact, Tally.narrowestFor(steps.storedIntercept()));
    }
    boolean fits = standardized || (isSafe(tally.largest()) && isSafe(steps.scale()));
    return exact == Storage.DOUBLE && floatRun && fits ? Storage.FLOAT : exact;
  }

  private static boolean isSafe(double value) {
    return Math.abs(value) < SAFE_IN_FLOAT && Math.abs(value) > 1 / SAFE_IN_FLOAT;
  }

  private Samples fill(SampleWriter writer, RowShaper shaper, Shards shards, boolean labelled) {
    String changed = scan.source().name() + " changed while it was read; run again";
    try {
      int rows =
          scan.run(
              shards::keeps,
              row -> {
                double label = labelled ? valueOf(row.label) : 0;
                writer.append(shaper.shape(row), shaper.givesSparseRows(), label);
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
    return scan.source().sparse() && steps.centers()
        ? "centring makes sparse rows dense, so train with --no-center"
        : "use fewer with --rows, or spread them over machines with --mpi";
  }

  private Dataset.Summary account(Layout whole) {
    RowSource source = scan.source();
    List<String> lines = new ArrayList<>();
    boolean indexed = source.sparse() && !(source instanceof GeneratedRows);
    lines.add(source.name() + ": " + source.format() + (indexed ? ", indices from " + base : ""));
    lines.add(whole.describe() + " (" + MessageText.size(whole.bytes()) + ")");
    lines.addAll(log.facts());
    if (tally.skipped() > 0) {
      lines.add("skipped " + MessageText.count(tally.skipped(), "bad row"));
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
        source.format(), tally.rows(), tally.skipped(), List.copyOf(lines), log.warnings());
  }
}
