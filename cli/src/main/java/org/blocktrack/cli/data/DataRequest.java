package org.blocktrack.cli.data;

import java.nio.file.Path;
import java.util.List;
import org.blocktrack.cli.data.format.DataFiles;
import org.blocktrack.cli.data.format.ExpectedFeatures;
import org.blocktrack.cli.data.format.ReadSettings;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.data.MemoryCheck;
import org.blocktrack.model.internal.data.Recipe;
import org.blocktrack.model.internal.data.TargetRun;
import org.blocktrack.model.internal.data.TrainingLoader;
import org.blocktrack.model.internal.rows.RowSource;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.ReadLog;
import org.jspecify.annotations.Nullable;

/** A training set to load: where its rows are, how to read them, and how to prepare them. */
public final class DataRequest {
  public final Recipe recipe = new Recipe();
  public @Nullable Path labels;
  public ReadSettings settings = ReadSettings.DETECT;
  public ExpectedFeatures.Chosen columns =
      new ExpectedFeatures.Chosen(null, List.of(), null, List.of());

  private final @Nullable Path file;
  private final Synthetic synthetic;

  private DataRequest(@Nullable Path file, Synthetic synthetic) {
    this.file = file;
    this.synthetic = synthetic;
  }

  /** A file, or one file a rank if the path contains <code>{rank}</code>. */
  public static DataRequest of(Path file) {
    return new DataRequest(file, Synthetic.DEFAULT);
  }

  public static DataRequest of(Synthetic problem) {
    return new DataRequest(null, problem);
  }

  /** The first so many of MNIST's images, the even digits against the odd ones. */
  public static DataRequest ofEvenDigits(Path images, Path labels, int rows) {
    DataRequest request = of(images);
    request.labels = labels;
    request.recipe.rows = rows;
    request.recipe.positive = List.of("0", "2", "4", "6", "8");
    return request;
  }

  /** Under MPI every rank calls this, with the same request. */
  public Dataset load(TargetRun target) {
    BadInputException.unless(
        file != null
            || (labels == null
                && recipe.positive.isEmpty()
                && columns.label() == null
                && columns.dropped().isEmpty()),
        "--labels, --positive, --label-column and --drop describe a file; give DATA, or leave them"
            + " out");
    BadInputException.unless(
        file != null || !columns.hasOffset(),
        "an offset or an exposure is a column of a file; give DATA, or leave it out");
    BadInputException.unless(
        file != null || !columns.namesColumns(),
        "--weight-column and --one-hot name columns of a file; give DATA, or leave them out");
    return MemoryCheck.onHeap(
        file == null ? "the generated data" : file.toString(), () -> read(target));
  }

  private Dataset read(TargetRun target) {
    recipe.indexBase = settings.indexBase();
    recipe.skipBadRows = settings.skipBadRows();
    recipe.missing = settings.missing();
    var log = new ReadLog();
    try (var files = new DataFiles(settings, log)) {
      RowSource source =
          file == null
              ? new GeneratedRows(synthetic, target.seed())
              : new RankFiles(this, file, target.ranks(), log).open(files);
      String pattern = file != null && RankFiles.isPattern(file) ? file.toString() : null;
      return new TrainingLoader(recipe, target, source, pattern, log).load();
    }
  }
}
