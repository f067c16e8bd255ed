package org.blocktrack.cli.data;

import java.nio.file.Path;
import java.util.List;
import org.blocktrack.LossFunction;
import org.blocktrack.cli.BadInputException;
import org.blocktrack.cli.data.format.ReadSettings;
import org.blocktrack.cli.data.input.Limits;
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
  static final int ALL_ROWS = Integer.MAX_VALUE;

  final @Nullable Path file;
  final Synthetic synthetic;
  @Nullable Path labels;
  ReadSettings settings = ReadSettings.DETECT;
  int rows = ALL_ROWS;
  List<String> positive = List.of();
  @Nullable Double scale;
  @Nullable String labelColumn;
  List<String> dropped = List.of();
  @Nullable String weightColumn;
  List<String> oneHot = List.of();
  @Nullable Integer features;
  boolean intercept;
  boolean standardize;
  boolean center;
  boolean eachRowOnce;
  Split split = Split.CONTIGUOUS;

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
    require(limit == null || limit >= 1, "--rows must be at least 1");
    rows = limit == null ? ALL_ROWS : limit;
    return this;
  }

  public DataRequest positive(List<String> names) {
    positive = names.stream().map(String::strip).toList();
    return this;
  }

  public DataRequest scale(@Nullable Double factor) {
    require(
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
    require(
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
    require(
        file != null
            || (labels == null && positive.isEmpty() && labelColumn == null && dropped.isEmpty()),
        "--labels, --positive, --label-column and --drop describe a file; give DATA, or leave them"
            + " out");
    require(
        file != null || (weightColumn == null && oneHot.isEmpty()),
        "--weight-column and --one-hot name columns of a file; give DATA, or leave them out");
    require(
        positive.isEmpty() || target.labels() != LossFunction.Labels.CLASSES,
        "--loss softmax gives every label a class, and --positive makes two; leave out --positive,"
            + " or use it with --loss logistic, squared-hinge, squared or huber");
    return MemoryCheck.onHeap(
        file == null ? "the generated data" : file.toString(),
        new TrainingLoader(this, target)::load);
  }

  public static void require(boolean condition, String message) {
    if (!condition) {
      throw new BadInputException(message);
    }
  }
}
