package org.blocktrack.cli.data;

import java.nio.file.Path;
import java.util.List;
import org.blocktrack.LossFunction;
import org.blocktrack.cli.data.format.DataFiles;
import org.blocktrack.cli.data.format.ReadSettings;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.data.MemoryCheck;
import org.blocktrack.model.internal.data.Recipe;
import org.blocktrack.model.internal.data.Split;
import org.blocktrack.model.internal.data.TargetRun;
import org.blocktrack.model.internal.data.TrainingLoader;
import org.blocktrack.model.internal.rows.RowSource;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.Limits;
import org.blocktrack.model.internal.text.ReadLog;
import org.jspecify.annotations.Nullable;

/**
 * A training set to load, with one setter for each data option of {@code fit}. Null and empty
 * arguments mean the default.
 *
 * {@snippet :
 * DataRequest.of(images).labels(digits).rows(50_000).positive(List.of("0", "2", "4", "6", "8"))
 *     .load(new TargetRun(true, false, 5, 0));
 * }
 */
public final class DataRequest {

  private final @Nullable Path file;
  private final Synthetic synthetic;
  @Nullable Path labels;
  ReadSettings settings = ReadSettings.DETECT;
  private int rows = Recipe.ALL_ROWS;
  private List<String> positive = List.of();
  private @Nullable Double scale;
  @Nullable String labelColumn;
  List<String> dropped = List.of();
  @Nullable String weightColumn;
  List<String> oneHot = List.of();
  private @Nullable Integer features;
  private boolean intercept;
  private boolean standardize;
  private boolean center;
  private boolean eachRowOnce;
  private Split split = Split.CONTIGUOUS;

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

  public DataRequest labels(@Nullable Path path) {
    labels = path;
    return this;
  }

  public DataRequest settings(ReadSettings given) {
    settings = given;
    return this;
  }

  public DataRequest rows(@Nullable Integer limit) {
    BadInputException.unless(limit == null || limit >= 1, "--rows must be at least 1");
    rows = limit == null ? Recipe.ALL_ROWS : limit;
    return this;
  }

  public DataRequest positive(List<String> names) {
    positive = names.stream().map(String::strip).toList();
    return this;
  }

  public DataRequest scale(@Nullable Double factor) {
    BadInputException.unless(
        factor == null || (Double.isFinite(factor) && Double.isFinite(1 / factor)),
        "--scale must be a finite number other than 0, such as 0.01 or 1/255");
    scale = factor;
    return this;
  }

  public DataRequest labelColumn(@Nullable String nameOrNumber) {
    labelColumn = nameOrNumber;
    return this;
  }

  public DataRequest drop(List<String> namesOrNumbers) {
    dropped = List.copyOf(namesOrNumbers);
    return this;
  }

  public DataRequest weightColumn(@Nullable String nameOrNumber) {
    weightColumn = nameOrNumber;
    return this;
  }

  /** Names or numbers of columns, or {@code all} for those of text. */
  public DataRequest oneHot(List<String> columns) {
    oneHot = List.copyOf(columns);
    return this;
  }

  public DataRequest features(@Nullable Integer width) {
    BadInputException.unless(
        width == null || (width >= 1 && width <= Limits.FEATURES),
        "--features must be from 1 to " + Limits.FEATURES);
    features = width;
    return this;
  }

  public DataRequest intercept(boolean on) {
    intercept = on;
    return this;
  }

  /** Divides each feature by its deviation, after taking off its mean if it is to be centred. */
  public DataRequest standardize(boolean on, boolean centred) {
    standardize = on;
    center = centred;
    return this;
  }

  /** Whether a weighted row counts once in the means and classes, as in release 1.1.0. */
  public DataRequest eachRowOnce(boolean on) {
    eachRowOnce = on;
    return this;
  }

  public DataRequest split(Split way) {
    split = way;
    return this;
  }

  /** Under MPI every rank calls this, with the same request. */
  public Dataset load(TargetRun target) {
    BadInputException.unless(
        file != null
            || (labels == null && positive.isEmpty() && labelColumn == null && dropped.isEmpty()),
        "--labels, --positive, --label-column and --drop describe a file; give DATA, or leave them"
            + " out");
    BadInputException.unless(
        file != null || (weightColumn == null && oneHot.isEmpty()),
        "--weight-column and --one-hot name columns of a file; give DATA, or leave them out");
    BadInputException.unless(
        positive.isEmpty() || target.labels() != LossFunction.Labels.CLASSES,
        "--loss softmax gives every label a class, and --positive makes two; leave out --positive,"
            + " or use it with --loss logistic, squared-hinge, squared or huber");
    return MemoryCheck.onHeap(
        file == null ? "the generated data" : file.toString(), () -> read(target));
  }

  private Dataset read(TargetRun target) {
    var log = new ReadLog();
    var recipe =
        new Recipe(
            rows,
            positive,
            scale,
            features,
            settings.indexBase(),
            settings.skipBadRows(),
            settings.missing(),
            intercept,
            standardize,
            center,
            eachRowOnce,
            split);
    if (file == null) {
      return new TrainingLoader(
              recipe, target, new GeneratedRows(synthetic, target.seed()), null, log)
          .load();
    }
    try (var files = new DataFiles(settings, log)) {
      RowSource source = new RankFiles(this, file, target.ranks(), log).open(files);
      return new TrainingLoader(
              recipe, target, source, RankFiles.isPattern(file) ? file.toString() : null, log)
          .load();
    }
  }
}
