package org.blocktrack.cli.data;

import java.nio.file.Path;
import java.util.List;
import org.blocktrack.cli.data.format.DataFiles;
import org.blocktrack.cli.data.format.ExpectedFeatures;
import org.blocktrack.cli.data.format.ReadSettings;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.data.MemoryCheck;
import org.blocktrack.model.internal.data.Recipe;
import org.blocktrack.model.internal.data.Split;
import org.blocktrack.model.internal.data.TargetRun;
import org.blocktrack.model.internal.data.TrainingLoader;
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

  private final List<Path> paths;
  private final Synthetic synthetic;

  private DataRequest(List<Path> paths, Synthetic synthetic) {
    this.paths = paths;
    this.synthetic = synthetic;
  }

  /** A file, or one file a rank if the path contains <code>{rank}</code>. */
  public static DataRequest of(Path file) {
    return of(List.of(file));
  }

  /** Several files are one agent each. */
  public static DataRequest of(List<Path> files) {
    return new DataRequest(List.copyOf(files), Synthetic.DEFAULT);
  }

  public static DataRequest of(Synthetic problem) {
    return new DataRequest(List.of(), problem);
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
        !paths.isEmpty()
            || (labels == null
                && recipe.positive.isEmpty()
                && columns.label() == null
                && columns.dropped().isEmpty()),
        "--labels, --positive, --label-column and --drop describe a file; give DATA, or leave them"
            + " out");
    BadInputException.unless(
        !paths.isEmpty() || !columns.hasOffset(),
        "an offset or an exposure is a column of a file; give DATA, or leave it out");
    BadInputException.unless(
        !paths.isEmpty() || !columns.namesColumns(),
        "--weight-column, --one-hot and --split column: name columns of a file; give DATA, or leave"
            + " them out");
    BadInputException.unless(
        paths.size() <= 1
            || (labels == null
                && recipe.rows == Recipe.ALL_ROWS
                && recipe.split.equals(Split.CONTIGUOUS)
                && paths.stream().noneMatch(RankFiles::isPattern)),
        "each of several files is one agent with all its rows; leave out --labels, --rows, --split"
            + " and {rank}, or give one file");
    BadInputException.unless(
        recipe.split.column().isEmpty() || paths.stream().noneMatch(RankFiles::isPattern),
        "--split column: divides one file; leave out {rank}");
    return MemoryCheck.onHeap(
        paths.isEmpty() ? "the generated data" : RankFiles.name(paths), () -> read(target));
  }

  private Dataset read(TargetRun target) {
    recipe.indexBase = settings.indexBase();
    recipe.skipBadRows = settings.skipBadRows();
    recipe.missing = settings.missing();
    var log = new ReadLog();
    try (var files = new DataFiles(settings, log)) {
      if (paths.isEmpty()) {
        return new TrainingLoader(
                recipe, target, new GeneratedRows(synthetic, target.seed()), null, log)
            .load();
      }
      var given = new RankFiles(this, paths, target.ranks(), log);
      recipe.split = given.areAgents() ? Split.FILES : recipe.split;
      return new TrainingLoader(
              recipe, target, given.open(files), given.areOwn() ? given.name() : null, log)
          .load();
    }
  }
}
