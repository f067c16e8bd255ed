package org.blocktrack.cli.command;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.blocktrack.cli.data.DataRequest;
import org.blocktrack.cli.data.RankFiles;
import org.blocktrack.cli.data.Synthetic;
import org.blocktrack.cli.data.TestFile;
import org.blocktrack.cli.data.format.ExpectedFeatures;
import org.blocktrack.cli.data.format.ReadSettings;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.data.Preprocessing;
import org.blocktrack.model.internal.data.Recipe;
import org.blocktrack.model.internal.data.Split;
import org.blocktrack.model.internal.data.TargetRun;
import org.blocktrack.model.internal.rows.MissingValues;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.Limits;
import org.blocktrack.model.internal.text.NumberStyle;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command-line options that choose and prepare a training set. */
public final class DataOptions {
  @Parameters(
      arity = "0..*",
      paramLabel = "DATA",
      description =
          "A LIBSVM, CSV, TSV, ARFF, IDX or npy file, plain or gz, bz2 or xz; - is standard input."
              + " Several are one agent each. Without any, a generated problem.")
  private List<Path> data = new ArrayList<>();

  @Option(names = "--labels", paramLabel = "FILE", description = "The labels, if DATA has none.")
  private @Nullable Path labels;

  @Option(
      names = "--synthetic",
      paramLabel = "RxC[:Z]",
      description = "Generate R rows of C features; with Z, sparse with Z entries a row.")
  private @Nullable String synthetic;

  @Option(names = "--rows", paramLabel = "N", description = "Use the first N rows.")
  private @Nullable Integer rows;

  @Option(
      names = "--positive",
      paramLabel = "LABEL",
      split = ",",
      description = "The labels that count as +1 (of two labels, the larger).")
  private List<String> positive = new ArrayList<>();

  @Option(
      names = "--scale",
      paramLabel = "S",
      description = "Multiply features by S, a number or fraction (1; 1/255 for IDX bytes).")
  private @Nullable String scale;

  @Option(
      names = "--label-column",
      paramLabel = "C",
      description = "A table's label column, by name or counted from 1 (the last).")
  private @Nullable String labelColumn;

  @Option(
      names = "--drop",
      paramLabel = "C",
      split = ",",
      description = "Columns of a table to leave out, by name or counted from 1.")
  private List<String> dropped = new ArrayList<>();

  @Option(
      names = "--one-hot",
      paramLabel = "C|all",
      split = ",",
      description = "Columns whose values each get a feature; all means those of text.")
  private List<String> oneHot = new ArrayList<>();

  @Option(
      names = "--weight-column",
      paramLabel = "C",
      description = "The column of a table that holds each row's weight.")
  private @Nullable String weightColumn;

  @Option(
      names = "--offset-column",
      paramLabel = "C",
      description = "The column of a table that is added to each row's margin.")
  private @Nullable String offsetColumn;

  @Option(
      names = "--exposure-column",
      paramLabel = "C",
      description =
          "The column whose logarithm is added, such as the time at risk for --loss poisson.")
  private @Nullable String exposureColumn;

  @Option(
      names = "--features",
      paramLabel = "N",
      description = "The width of a LIBSVM file (up to its highest index).")
  private @Nullable Integer features;

  @Option(names = "--intercept", description = "Add a last feature that is always 1.")
  private boolean intercept;

  @Option(
      names = "--free-intercept",
      description = "Add an intercept that --mu, --l1 and --box leave alone.")
  boolean freeIntercept;

  @Option(
      names = "--standardize",
      description = "Give each feature mean 0 and deviation 1. Sparse rows become dense.")
  private boolean standardize;

  @Option(
      names = "--no-center",
      description = "With --standardize, only divide by the deviation, so sparse rows stay sparse.")
  private boolean noCenter;

  @Option(
      names = "--missing",
      paramLabel = "refuse|mean",
      description = "With mean, a missing number becomes its column's mean (refuse).")
  private String missing = "refuse";

  @Option(
      names = "--split",
      paramLabel = "S",
      description =
          "How rows go to agents: contiguous, shuffled, by-label, dirichlet:A, or column:C for one"
              + " agent a value (contiguous).")
  private String split = "contiguous";

  @Option(
      names = "--use-weights",
      description = "A LIBSVM line that starts with a pair starts with label:weight (detected).")
  private boolean useWeights;

  @Mixin private ReadOptions reading = new ReadOptions();

  /** The second argument completes the recipe. */
  public Dataset load(TargetRun target, Consumer<Recipe> more) {
    BadInputException.unless(
        offsetColumn == null || exposureColumn == null,
        "give --offset-column or --exposure-column, not both");
    BadInputException.unless(
        data.isEmpty() || synthetic == null, "give DATA or --synthetic, not both");
    BadInputException.unless(standardize || !noCenter, "--no-center needs --standardize");
    DataRequest request =
        !data.isEmpty()
            ? DataRequest.of(data)
            : DataRequest.of(synthetic == null ? Synthetic.DEFAULT : Synthetic.parse(synthetic));
    request.labels = labels;
    request.settings = settings();
    request.columns =
        new ExpectedFeatures.Chosen(labelColumn, dropped, weightColumn, oneHot)
            .withOffset(
                exposureColumn == null ? offsetColumn : exposureColumn, exposureColumn != null)
            .groupedBy(Split.parse(split).column().orElse(null));
    fill(request.recipe);
    more.accept(request.recipe);
    return request.load(target);
  }

  private void fill(Recipe recipe) {
    BadInputException.unless(rows == null || rows >= 1, "--rows must be at least 1");
    recipe.rows = Objects.requireNonNullElse(rows, Recipe.ALL_ROWS);
    recipe.positive = positive;
    if (scale != null) {
      double factor = NumberStyle.PLAIN.parseFraction(scale);
      BadInputException.unless(
          Double.isFinite(factor) && Double.isFinite(1 / factor),
          "--scale must be a finite number other than 0, such as 0.01 or 1/255");
      recipe.scale = factor;
    }
    BadInputException.unless(
        features == null || (features >= 1 && features <= Limits.FEATURES),
        "--features must be from 1 to " + Limits.FEATURES);
    recipe.features = features;
    recipe.intercept = intercept || freeIntercept;
    recipe.standardize = standardize;
    recipe.center = !noCenter;
    recipe.split = Split.parse(split);
  }

  ReadSettings settings() {
    Arguments.check("--missing", missing.matches("(?i)refuse|mean"), missing, "refuse or mean");
    ReadSettings given =
        reading.settings("--use-weights", useWeights ? ReadSettings.Weights.USED : null);
    return given.with(new MissingValues(given.missing().marks(), missing.equalsIgnoreCase("mean")));
  }

  /** The number of agents, if several files settle it. */
  OptionalInt agentsByFiles() {
    return data.size() > 1 ? OptionalInt.of(data.size()) : OptionalInt.empty();
  }

  boolean splitsByColumn() {
    return Split.parse(split).column().isPresent();
  }

  boolean namesPositives() {
    return !positive.isEmpty();
  }

  /** Loads a held-out file the way that the training set was read. */
  Dataset loadTest(Path test, @Nullable Path testLabels, Preprocessing training) {
    return new TestFile(test, testLabels, settings()).loadLabelled(training);
  }

  /** The files that loading reads, which no output may overwrite. */
  List<Path> files() {
    return Stream.concat(data.stream(), Stream.ofNullable(labels))
        .flatMap(path -> RankFiles.all(path).stream())
        .toList();
  }
}
