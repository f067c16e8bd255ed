package org.blocktrack.cli.data.format;

import java.util.ArrayList;
import java.util.List;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.model.internal.rows.ColumnIndex;
import org.blocktrack.model.internal.rows.Columns;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.ReadLog;
import org.jspecify.annotations.Nullable;

/** Finds a model's features and label among the columns of another table. */
final class ColumnMatcher {
  private final Input input;
  private final Heading heading;
  private final int count;
  private final List<String> names;
  private final ReadLog log;

  ColumnMatcher(Input input, Heading heading, ReadLog log) {
    this.input = input;
    this.heading = heading;
    this.log = log;
    count = heading.count();
    names = heading.names();
  }

  Columns match(ExpectedFeatures.Trained trained) {
    Columns before = trained.columns();
    if (before != null && !before.names().isEmpty() && !names.isEmpty()) {
      return names.equals(before.names()) ? before : byNames(before);
    }
    int skipped = keepsRowNames(trained) ? 0 : heading.rowNames().count();
    Columns columns =
        byPosition(trained, withoutAbsentRowNames(before), count - skipped).shifted(skipped, names);
    boolean numbered = names.isEmpty() && heading.rowNames().numbered() && columns.label() != 0;
    if ((heading.rowNames().count() > 0 || numbered) && columns.uses(0)) {
      log.warn(
          input.name()
              + ": column 1 seems to name the rows, but the model uses it; check that it should"
              + (numbered ? ", or save the file with a header or without an index" : ""));
    }
    return columns;
  }

  /**
   * Whether the model has a place for this file's names of rows, as a model of release 1.0.0 has
   * for R's.
   */
  private boolean keepsRowNames(ExpectedFeatures.Trained trained) {
    Columns before = trained.columns();
    return before != null
        && (heading.rowNames().cornerMissing()
            ? count == before.count() || count == trained.features()
            : count == before.count() && !before.uses(0));
  }

  /** The training file's columns, without its names of rows if this file clearly has none. */
  private @Nullable Columns withoutAbsentRowNames(@Nullable Columns before) {
    boolean absent =
        before != null
            && !before.names().isEmpty()
            && RowNames.isUnnamed(before.names().getFirst())
            && !before.uses(0)
            && !heading.rowNames().possible()
            && (count < before.count() || before.label() == Columns.NO_LABEL);
    return before != null && absent ? before.shifted(-1, List.of()) : before;
  }

  /** The roles of so many columns whose names say nothing. */
  private Columns byPosition(
      ExpectedFeatures.Trained trained, @Nullable Columns before, int width) {
    boolean addsLabel = width == trained.features() + 1;
    if (heading.label() != Columns.NO_LABEL) {
      if (before != null && width == before.count() && before.label() == heading.label()) {
        return before;
      }
      require(addsLabel, trained);
      return inOrder(width, heading.label(), before);
    }
    if (before != null && width == before.count()) {
      return before;
    }
    if (width == trained.features()) {
      return inOrder(width, Columns.NO_LABEL, before);
    }
    if (before != null && before.weight() != Columns.NO_WEIGHT) {
      // Rows to predict more often lack a weight than have one and no label.
      if (!trained.needsLabels() && before.label() != Columns.NO_LABEL) {
        log.warn(
            "%s has fewer columns than in training, and was taken to lack the weight, column %s"
                .formatted(input.name(), before.weight() + 1));
      }
      return byPosition(trained, before.without(before.weight()), width);
    }
    boolean hadLabel = before != null && before.label() != Columns.NO_LABEL;
    if (before != null && hadLabel && width == before.count() - 1) {
      log.warn(input.name() + " has one column fewer than in training, taken to be the label");
      return before.without(before.label());
    }
    require(!hadLabel && addsLabel, trained);
    return inOrder(width, width - 1, before);
  }

  /** All columns but the label's are the model's, in the order of the training file. */
  private static Columns inOrder(int width, int label, @Nullable Columns before) {
    Columns columns = Columns.of(width, List.of(), label, List.of());
    if (before == null || before.oneHot().isEmpty()) {
      return columns;
    }
    List<Integer> inputs = before.inputs();
    return columns.withOneHot(
        before.oneHot().stream().map(k -> columns.features().get(inputs.indexOf(k))).toList());
  }

  private void require(boolean fits, ExpectedFeatures.Trained trained) {
    if (!fits) {
      throw input.refuse(
          "it has %s, but the model has %s; give the columns of the training file, with or without the label"
              .formatted(
                  MessageText.count(count, "column"),
                  MessageText.count(trained.features(), "feature")));
    }
  }

  private Columns byNames(Columns before) {
    var index = new ColumnIndex(names);
    List<Integer> features = find(before.features(), before, index);
    List<Integer> oneHot = find(before.oneHot(), before, index);
    log.fact("the columns were matched to the model's by name");
    return new Columns(
        count,
        names,
        findIfThere(before.label(), before, index),
        features,
        oneHot,
        findIfThere(before.weight(), before, index),
        before.offset().at(findIfThere(before.offset().column(), before, index)));
  }

  /** The label, the weight and the offset may be absent from either file, which is −1. */
  private static int findIfThere(int column, Columns before, ColumnIndex index) {
    List<Integer> found = column < 0 ? List.of() : index.named(before.names().get(column));
    return found.size() == 1 ? found.getFirst() : -1;
  }

  /** This file's column for each of the given columns of the training file. */
  private List<Integer> find(List<Integer> wanted, Columns before, ColumnIndex index) {
    List<Integer> columns = new ArrayList<>();
    for (int column : wanted) {
      List<Integer> found = index.named(before.names().get(column));
      if (found.size() != 1) {
        throw input.refuse(
            "the model needs one column named %s, and the file has %s; mend the header"
                .formatted(MessageText.quote(before.names().get(column)), found.size()));
      }
      columns.add(found.getFirst());
    }
    return columns;
  }
}
