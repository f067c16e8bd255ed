package org.blocktrack.cli.data.format;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.model.internal.rows.ColumnIndex;
import org.blocktrack.model.internal.rows.Columns;
import org.blocktrack.model.internal.rows.GroupedSource;
import org.blocktrack.model.internal.rows.Offset;
import org.blocktrack.model.internal.rows.RowSource;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.ReadLog;

/** Gives the columns of one table their roles. */
final class ColumnChooser {
  private static final List<String> ROW_NUMBER_NAMES =
      List.of("", "id", "index", "unnamed: 0", "level_0", "row");

  private final Input input;
  private final Heading heading;
  private final int count;
  private final List<String> names;
  private final ReadLog log;

  /** Whether another file holds the labels. */
  private final boolean labelsApart;

  private int group = -1;

  ColumnChooser(Input input, Heading heading, boolean labelsApart, ReadLog log) {
    this.input = input;
    this.heading = heading;
    this.labelsApart = labelsApart;
    this.log = log;
    count = heading.count();
    names = heading.names();
  }

  Columns choose(ExpectedFeatures expected) {
    Columns columns =
        switch (expected) {
          case ExpectedFeatures.Chosen chosen -> asChosen(chosen);
          case ExpectedFeatures.Trained trained ->
              new ColumnMatcher(input, heading, log).match(trained);
        };
    if (expected.hasOffset() && !columns.offset().exists()) {
      throw input.refuse(
          "it lacks the model's column of offsets or exposures; give the columns of the training"
              + " file");
    }
    if (columns.offset().exists()) {
      log.fact(
          "the " + columns.offset().role() + " is " + columns.describe(columns.offset().column()));
    }
    if (columns.label() != Columns.NO_LABEL && labelsApart) {
      throw input.refuse(
          "%s holds its labels; leave out the file of labels, or that column"
              .formatted(columns.describe(columns.label())));
    }
    if (columns.label() != Columns.NO_LABEL) {
      log.fact("the label is " + columns.describe(columns.label()));
    }
    if (columns.weight() != Columns.NO_WEIGHT) {
      log.fact("the rows have the weights in " + columns.describe(columns.weight()));
    }
    return columns;
  }

  private Columns asChosen(ExpectedFeatures.Chosen chosen) {
    var index = new ColumnIndex(names);
    List<Integer> dropped = new ArrayList<>();
    chosen.dropped().forEach(name -> dropped.add(find(index, "--drop", name)));
    int weight =
        chosen.weight() == null
            ? Columns.NO_WEIGHT
            : find(index, "--weight-column", chosen.weight());
    if (dropped.contains(weight)) {
      throw input.refuse("column " + (weight + 1) + " holds the weights; take it out of --drop");
    }
    Offset offset = offset(chosen, index, dropped, weight);
    dropped.add(offset.column());
    group = chosen.group() == null ? -1 : find(index, "--split column:", chosen.group());
    if (group >= 0
        && (group == weight
            || group == offset.column()
            || (chosen.label() != null
                && group == find(index, "--label-column", chosen.label())))) {
      throw input.refuse(
          "column "
              + (group + 1)
              + " is the label, the weight or the offset; name another with --split");
    }
    dropped.add(group);
    int label = label(chosen, index, dropped, weight);
    RowNames rowNames = heading.rowNames();
    if (rowNames.count() > 0
        && !rowNames.columns().contains(label)
        && !rowNames.columns().contains(weight)) {
      dropped.addAll(rowNames.columns());
      log.fact("left out the names of the rows, in a first column that has no name");
    }
    dropped.add(weight);
    Columns columns =
        Columns.of(count, names, label, dropped).withWeight(weight).withOffset(offset);
    if (columns.features().isEmpty()) {
      throw input.refuse(
          "of its %s, none is left for the features; check --delimiter and --drop"
              .formatted(MessageText.count(count, "column")));
    }
    if (!chosen.oneHot().isEmpty()) {
      columns = columns.withOneHot(oneHot(chosen, index, columns));
    }
    warnOfRowNumbers(columns);
    return group < 0 ? columns : columns.withOneHot(group);
  }

  private Offset offset(
      ExpectedFeatures.Chosen chosen, ColumnIndex index, List<Integer> dropped, int weight) {
    if (chosen.offset() == null) {
      return Offset.NONE;
    }
    String option = chosen.exposure() ? "--exposure-column" : "--offset-column";
    int column = find(index, option, chosen.offset());
    if (dropped.contains(column)
        || column == weight
        || (chosen.label() != null && find(index, "--label-column", chosen.label()) == column)) {
      throw input.refuse(
          "column "
              + (column + 1)
              + " is the label, the weight or left out; name another with "
              + option);
    }
    return new Offset(column, chosen.exposure());
  }

  private int label(
      ExpectedFeatures.Chosen chosen, ColumnIndex index, List<Integer> dropped, int weight) {
    if (chosen.label() != null) {
      int label = find(index, "--label-column", chosen.label());
      if (dropped.contains(label) || label == weight) {
        throw input.refuse(
            "column %s is the label; take it out of %s"
                .formatted(label + 1, label == weight ? "--weight-column" : "--drop"));
      }
      return label;
    }
    if (labelsApart) {
      return Columns.NO_LABEL;
    }
    int label = usualLabel();
    while (label >= 0 && (dropped.contains(label) || label == weight)) {
      label--;
    }
    if (label < 0) {
      throw input.refuse("--drop leaves no column for the label; name one with --label-column");
    }
    return label;
  }

  private Set<Integer> oneHot(ExpectedFeatures.Chosen chosen, ColumnIndex index, Columns columns) {
    Set<Integer> oneHot = new HashSet<>();
    for (String name : chosen.oneHot()) {
      if (ExpectedFeatures.Chosen.meansAll(name)) {
        List<String> texts =
            chosen
                .agreement()
                .apply(
                    columns.features().stream()
                        .filter(heading.holdsText()::test)
                        .map(this::keyOf)
                        .toList());
        columns.features().stream()
            .filter(column -> texts.contains(keyOf(column)))
            .forEach(oneHot::add);
        continue;
      }
      int column = find(index, "--one-hot", name);
      if (!columns.features().contains(column)) {
        throw input.refuse(
            "%s is %s; take it out of --one-hot%s"
                .formatted(
                    columns.describe(column),
                    column == columns.label()
                        ? "the label"
                        : column == columns.weight() ? "the weight" : "left out",
                    column == columns.label() ? ", or name another with --label-column" : ""));
      }
      oneHot.add(column);
    }
    if (oneHot.isEmpty()) {
      log.warn(input.name() + ": --one-hot all found no column of text; name any that hold codes");
    }
    return oneHot;
  }

  private String keyOf(int column) {
    return names.isEmpty() ? Integer.toString(column) : ColumnIndex.fold(names.get(column));
  }

  /** Lets the column that says whose a row is do that, if one was chosen. */
  RowSource grouping(RowSource table) {
    return group < 0 ? table : new GroupedSource(table, group);
  }

  private void warnOfRowNumbers(Columns columns) {
    int first = heading.rowNames().count();
    if (columns.features().contains(first)
        && (heading.rowNames().suspected()
            || (!names.isEmpty()
                && ROW_NUMBER_NAMES.contains(ColumnIndex.fold(names.get(first)))))) {
      log.warn(
          "%s: %s is used as a feature; if it only numbers the rows, add --drop %s"
              .formatted(input.name(), columns.describe(first), first + 1));
    }
  }

  private int usualLabel() {
    return heading.label() == Columns.NO_LABEL ? count - 1 : heading.label();
  }

  private int find(ColumnIndex index, String option, String nameOrNumber) {
    String wanted = nameOrNumber.strip();
    int number = wanted.matches("\\d{1,9}") ? Integer.parseInt(wanted) : 0;
    List<Integer> found = index.named(wanted);
    boolean counts = number >= 1 && number <= count;
    if (counts && !found.isEmpty() && !found.contains(number - 1)) {
      log.warn(
          "%s %s was taken as a position, though column %s has that name"
              .formatted(option, number, found.getFirst() + 1));
    }
    if (counts || found.size() == 1) {
      return counts ? number - 1 : found.getFirst();
    }
    throw input
        .refuse(
            "%s %s matches %s; give a number from 1 to %s%s"
                .formatted(
                    option,
                    MessageText.quote(wanted),
                    found.isEmpty() ? "no column" : "several columns",
                    count,
                    names.isEmpty()
                        ? ", as there is no header"
                        : " or one of " + MessageText.list(names)))
        .inPublic(
            "its file has no single column "
                + MessageText.quote(wanted)
                + ", which "
                + option
                + " names");
  }
}
