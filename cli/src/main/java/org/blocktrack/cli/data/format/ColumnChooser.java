package org.blocktrack.cli.data.format;

import java.util.ArrayList;
import java.util.List;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.cli.data.input.MessageText;
import org.blocktrack.cli.data.input.ReadLog;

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
    if (columns.label() != Columns.NO_LABEL && labelsApart) {
      throw input.refuse(
          "%s holds its labels; leave out the file of labels, or that column"
              .formatted(columns.describe(columns.label())));
    }
    if (columns.label() != Columns.NO_LABEL) {
      log.fact("the label is " + columns.describe(columns.label()));
    }
    return columns;
  }

  private Columns asChosen(ExpectedFeatures.Chosen chosen) {
    var index = new ColumnIndex(names);
    List<Integer> dropped = new ArrayList<>();
    chosen.dropped().forEach(name -> dropped.add(find(index, "--drop", name)));
    int label = labelsApart ? Columns.NO_LABEL : usualLabel();
    if (chosen.label() != null) {
      label = find(index, "--label-column", chosen.label());
      if (dropped.contains(label)) {
        throw input.refuse("column " + (label + 1) + " is the label; take it out of --drop");
      }
    }
    while (dropped.contains(label)) {
      label--;
    }
    if (label < 0 && !labelsApart) {
      throw input.refuse("--drop leaves no column for the label; name one with --label-column");
    }
    RowNames rowNames = heading.rowNames();
    if (rowNames.count() > 0 && !rowNames.columns().contains(label)) {
      dropped.addAll(rowNames.columns());
      log.fact("left out the names of the rows, in a first column that has no name");
    }
    Columns columns = Columns.of(count, names, label, dropped);
    if (columns.features().isEmpty()) {
      throw input.refuse(
          "of its %s, none is left for the features; check --delimiter and --drop"
              .formatted(MessageText.count(count, "column")));
    }
    int first = columns.features().getFirst();
    if (first == rowNames.count()
        && (rowNames.suspected()
            || (!names.isEmpty()
                && ROW_NUMBER_NAMES.contains(ColumnIndex.fold(names.get(first)))))) {
      log.warn(
          "%s: %s is used as a feature; if it only numbers the rows, add --drop %s"
              .formatted(input.name(), columns.describe(first), first + 1));
    }
    return columns;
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
    throw input.refuse(
        "%s %s matches %s; give a number from 1 to %s%s"
            .formatted(
                option,
                MessageText.quote(wanted),
                found.isEmpty() ? "no column" : "several columns",
                count,
                names.isEmpty()
                    ? ", as there is no header"
                    : " or one of " + MessageText.list(names)));
  }
}
