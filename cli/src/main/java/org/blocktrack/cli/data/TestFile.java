package org.blocktrack.cli.data;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.blocktrack.cli.BadInputException;
import org.blocktrack.cli.data.format.Columns;
import org.blocktrack.cli.data.format.DataFiles;
import org.blocktrack.cli.data.format.ExpectedFeatures;
import org.blocktrack.cli.data.format.Label;
import org.blocktrack.cli.data.format.MissingValues;
import org.blocktrack.cli.data.format.NonNumericCells;
import org.blocktrack.cli.data.format.ReadSettings;
import org.blocktrack.cli.data.format.RowSource;
import org.blocktrack.cli.data.input.MessageText;
import org.blocktrack.cli.data.input.ReadLog;
import org.jspecify.annotations.Nullable;

/**
 * A file that is read with a training set's label mapping, index base, width and scaling.
 *
 * @param labels the labels of data that has none of its own
 */
public record TestFile(Path data, @Nullable Path labels, ReadSettings settings) {
  public TestFile(Path data) {
    this(data, null, ReadSettings.DETECT);
  }

  /** Loads rows to measure a model on, which must have labels that the model knows. */
  public Dataset loadLabelled(Preprocessing steps) {
    return load(steps, true);
  }

  /** Loads rows to predict, whatever their labels. */
  public Dataset loadToPredict(Preprocessing steps) {
    return load(steps, false);
  }

  private Dataset load(Preprocessing steps, boolean needLabels) {
    var log = new ReadLog();
    Set<Label> known = steps.labels() == null ? Set.of() : Set.copyOf(steps.labels().known());
    Set<String> spellings = new HashSet<>();
    known.stream().filter(Label::isSpelledNumber).map(Label::text).forEach(spellings::add);
    steps.oneHot().values().stream()
        .flatMap(List::stream)
        .filter(value -> !NonNumericCells.category(value).equals(value))
        .forEach(spellings::add);
    var trained =
        new ExpectedFeatures.Trained(
            steps.features() + steps.oneHot().columns(),
            steps.columns(),
            steps.indexBase() != null,
            known,
            spellings,
            needLabels);
    List<String> marks = settings.missing().marks();
    var missing =
        new MissingValues(marks != null ? marks : steps.missingMarks(), steps.fills() != null);
    try (var files = new DataFiles(settings.with(missing), log)) {
      return MemoryCheck.onHeap(
          data.toString(), () -> load(files.open(data, labels, trained), steps, needLabels, log));
    }
  }

  private Dataset load(RowSource source, Preprocessing steps, boolean needLabels, ReadLog log) {
    Columns columns = source.columns();
    boolean hasLabels =
        labels != null
            || source.indexed()
            || (columns != null && columns.label() != Columns.NO_LABEL);
    if (needLabels && !hasLabels) {
      boolean trainedApart = steps.columns() != null && steps.columns().label() == Columns.NO_LABEL;
      throw new BadInputException(
          "%s has no labels to test against; give %s"
              .formatted(
                  source.name(),
                  (columns == null || trainedApart ? "" : "it the label column, or ")
                      + "them with --test-labels"));
    }
    boolean classes = steps.labels() != null;
    ValidRows.Labels rule =
        !needLabels
            ? ValidRows.Labels.OPTIONAL
            : classes ? ValidRows.Labels.CLASSES : ValidRows.Labels.NUMBERS;
    var validRows =
        new ValidRows(source, DataRequest.ALL_ROWS, settings.skipBadRows(), rule, false, log);
    var measured =
        new MeasuringPass(
            validRows,
            new MeasuringPass.Options(
                steps.scale(), classes, false, false, false, 1, false, false));
    RowStatistics statistics = measured.statistics();
    if (!source.sparse() && statistics.highest() + 1 != steps.features()) {
      throw new BadInputException(
          "%s has %s, but the model has %s; give data of the model's width"
              .formatted(
                  source.name(),
                  MessageText.count(statistics.highest() + 1L, "feature"),
                  steps.features()));
    }
    if (needLabels) {
      statistics.checkWeights(source.name());
    }
    String problem = labelProblem(steps.labels(), measured, statistics, source, log);
    if (!problem.isEmpty() && needLabels) {
      throw new BadInputException(source.name() + problem + "; label it like the training file");
    }
    if (!problem.isEmpty() && measured.unlabelledRows() < statistics.rows()) {
      boolean mayBeWeights = source.indexed() && measured.unlabelledRows() > 0;
      log.warn(
          source.name()
              + problem
              + ", so the predictions are not scored"
              + (mayBeWeights ? "; if those start with label:weight, add --ignore-weights" : ""));
    }
    if (problem.isEmpty() && measured.unlabelledRows() > 0) {
      log.warn(
          "%s has %s without a label, which the scores leave out"
              .formatted(source.name(), MessageText.count(measured.unlabelledRows(), "row")));
    }
    int base = source.indexed() ? indexBase(steps, statistics, log) : 0;
    return new StoringPass(
            validRows, statistics, steps, base, false, measured.unlabelledRows() > 0, log)
        .store(
            Shards.whole((int) statistics.rows()),
            statistics.entries(),
            problem.isEmpty() && statistics.weight() > 0
                ? storedLabel(steps.labels(), statistics)
                : null);
  }

  /** Under softmax, each label that training did not have gets a class after the model's. */
  private static ToDoubleFunction<Label> storedLabel(
      @Nullable ClassLabels mapping, RowStatistics statistics) {
    if (!(mapping instanceof ClassList classes)) {
      return mapping == null ? label -> label.isNumber() ? label.value() : 0 : mapping::stored;
    }
    var further = new ClassList(unknownLabels(classes, statistics));
    return label -> {
      double stored = classes.stored(label);
      return stored >= 0 ? stored : classes.names().size() + Math.max(0, further.stored(label));
    };
  }

  private static List<Label> unknownLabels(ClassLabels mapping, RowStatistics statistics) {
    Set<Label> known = Set.copyOf(mapping.known());
    return statistics.labelCounts().keySet().stream().filter(k -> !known.contains(k)).toList();
  }

  /** Why the labels cannot score a model, or nothing. */
  private String labelProblem(
      @Nullable ClassLabels mapping,
      MeasuringPass measured,
      RowStatistics statistics,
      RowSource source,
      ReadLog log) {
    // In LIBSVM, only some lines without a label are a sign that the file is misread.
    if (measured.unlabelledRows() > (source.indexed() ? 0 : statistics.rows() - 1)) {
      return " has " + MessageText.count(measured.unlabelledRows(), "row") + " without a label";
    }
    if (mapping == null) {
      return measured.rowsWithoutNumber() == 0 ? "" : " has labels that are not numbers";
    }
    List<Label> unknown = unknownLabels(mapping, statistics);
    if (unknown.isEmpty()) {
      return "";
    }
    String trained =
        mapping instanceof LabelMapping signs
            ? "%s for +1 and %s for -1"
                .formatted(MessageText.list(signs.positive()), MessageText.list(signs.negative()))
            : MessageText.list(mapping.known());
    String problem =
        " has the label %s, where training had %s".formatted(MessageText.list(unknown), trained);
    if ((mapping instanceof LabelMapping two && !two.oneAgainstRest())
        || unknown.size() == statistics.classes().size()) {
      return problem;
    }
    log.warn(
        data
            + problem
            + (mapping instanceof ClassList ? "; its rows count as wrong" : "; it counts as -1"));
    return "";
  }

  private int indexBase(Preprocessing steps, RowStatistics statistics, ReadLog log) {
    Integer known = settings.indexBase() != null ? settings.indexBase() : steps.indexBase();
    if (known == null) {
      return Math.min(statistics.lowest(), 1);
    }
    if (statistics.lowest() < known) {
      throw new BadInputException(
          data
              + " has the index 0, but indices count from 1 for this model;"
              + " renumber it, or apply the model with predict --index-base 0");
    }
    if (known == 0 && statistics.lowest() > 0 && settings.indexBase() == null) {
      log.warn(
          data
              + " never uses the index 0, and is read from 0 like the training file;"
              + " if it counts from 1, apply the model with predict --index-base 1");
    }
    return known;
  }
}
