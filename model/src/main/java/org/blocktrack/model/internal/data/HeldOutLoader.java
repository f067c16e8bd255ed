package org.blocktrack.model.internal.data;

import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.blocktrack.model.internal.rows.Columns;
import org.blocktrack.model.internal.rows.Label;
import org.blocktrack.model.internal.rows.RowSource;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.ReadLog;
import org.jspecify.annotations.Nullable;

/**
 * Loads rows with a training set's label mapping, index base, width and scaling.
 *
 * @param labelsApart whether the labels came from another file
 * @param needLabels whether the rows must have labels that the model knows
 * @param givenBase the user's first index, if any
 */
public record HeldOutLoader(
    String name,
    RowSource source,
    Preprocessing steps,
    boolean labelsApart,
    boolean needLabels,
    boolean skipBadRows,
    @Nullable Integer givenBase,
    ReadLog log) {
  public Dataset load() {
    Columns columns = source.columns();
    boolean hasLabels =
        labelsApart || source.indexed() || (columns != null && columns.label() != Columns.NO_LABEL);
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
    var validRows = new ValidRows(source, Recipe.ALL_ROWS, skipBadRows, rule, false, log);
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
    String problem = labelProblem(steps.labels(), measured, statistics);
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
    int base = source.indexed() ? indexBase(statistics) : 0;
    return new StoringPass(
            validRows, statistics, steps, base, false, measured.unlabelledRows() > 0, false, log)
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
      @Nullable ClassLabels mapping, MeasuringPass measured, RowStatistics statistics) {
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
        name
            + problem
            + (mapping instanceof ClassList ? "; its rows count as wrong" : "; it counts as -1"));
    return "";
  }

  private int indexBase(RowStatistics statistics) {
    Integer known = givenBase != null ? givenBase : steps.indexBase();
    if (known == null) {
      return Math.min(statistics.lowest(), 1);
    }
    if (statistics.lowest() < known) {
      throw new BadInputException(
          name
              + " has the index 0, but indices count from 1 for this model;"
              + " renumber it, or apply the model with predict --index-base 0");
    }
    if (known == 0 && statistics.lowest() > 0 && givenBase == null) {
      log.warn(
          name
              + " never uses the index 0, and is read from 0 like the training file;"
              + " if it counts from 1, apply the model with predict --index-base 1");
    }
    return known;
  }
}
