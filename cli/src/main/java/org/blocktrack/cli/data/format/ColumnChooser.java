package org.blocktrack.cli.data.format;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.cli.data.input.MessageText;
import org.blocktrack.cli.data.input.ReadLog;
import org.jspecify.annotations.Nullable;

/** Gives the columns of one table their roles. */
final class ColumnChooser {
  private static final List<String> ROW_NUMBER_NAMES =
      List.of("", "id", "index", "unnamed: 0", "level_0", "row");

  private final Input input;
  private final Heading heading;
  private final int count;
  private final List<String> names;
  private final Map<String, List<Integer>> byName = new HashMap<>();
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
    for (int column = 0; column < names.size(); column++) {
      byName.computeIfAbsent(fold(names.get(column)), _ -> new ArrayList<>()).add(column);
    }
  }

  Columns choose(ExpectedFeatures expected) {
    Columns columns =
        switch (expected) {
          case ExpectedFeatures.Chosen chosen -> asChosen(chosen);
          case ExpectedFeatures.Trained trained -> asTrained(trained);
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
    List<Integer> dropped = new ArrayList<>();
    chosen.dropped().forEach(name -> dropped.add(find("--drop", name)));
    int label = labelsApart ? Columns.NO_LABEL : usualLabel();
    if (chosen.label() != null) {
      label = find("--label-column", chosen.label());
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
            || (!names.isEmpty() && ROW_NUMBER_NAMES.contains(fold(names.get(first)))))) {
      log.warn(
          "%s: %s is used as a feature; if it only numbers the rows, add --drop %s"
              .formatted(input.name(), columns.describe(first), first + 1));
    }
    return columns;
  }

  private int usualLabel() {
    return heading.label() == Columns.NO_LABEL ? count - 1 : heading.label();
  }

  private int find(String option, String nameOrNumber) {
    String wanted = nameOrNumber.strip();
    int number = wanted.matches("\\d{1,9}") ? Integer.parseInt(wanted) : 0;
    List<Integer> found = named(wanted);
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

  /** The columns of that name, whatever the letter case, unless the case tells them apart. */
  private List<Integer> named(String name) {
    List<Integer> found = byName.getOrDefault(fold(name), List.of());
    List<Integer> exact = found.stream().filter(k -> names.get(k).equals(name)).toList();
    return exact.isEmpty() ? found : exact;
  }

  private Columns asTrained(ExpectedFeatures.Trained trained) {
    Columns before = trained.columns();
    if (before != null && !before.names().isEmpty() && !names.isEmpty()) {
      return names.equals(before.names()) ? before : byNames(before);
    }
    int skipped = keepsRowNames(trained) ? 0 : heading.rowNames().count();
    Columns columns =
        byPosition(trained, withoutAbsentRowNames(before), count - skipped).shifted(skipped, names);
    if (heading.rowNames().count() > 0 && columns.uses(0)) {
      log.warn(
          input.name()
              + ": column 1 seems to name the rows, but the model uses it; check that it should");
    }
    return columns;
  }

  /**
   * Whether the model has a place for this file's names of rows. Release 1.0.0 gave R's a weight.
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
      return Columns.of(width, List.of(), heading.label(), List.of());
    }
    if (before != null && width == before.count()) {
      return before;
    }
    if (width == trained.features()) {
      return Columns.of(width, List.of(), Columns.NO_LABEL, List.of());
    }
    boolean hadLabel = before != null && before.label() != Columns.NO_LABEL;
    if (before != null && hadLabel && width == before.count() - 1) {
      log.warn(input.name() + " has one column fewer than in training, taken to be the label");
      List<Integer> shifted =
          before.features().stream().map(k -> k > before.label() ? k - 1 : k).toList();
      return new Columns(width, List.of(), Columns.NO_LABEL, shifted);
    }
    require(!hadLabel && addsLabel, trained);
    return Columns.of(width, List.of(), width - 1, List.of());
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
    List<Integer> features = new ArrayList<>();
    for (int column : before.features()) {
      List<Integer> found = named(before.names().get(column));
      if (found.size() != 1) {
        throw input.refuse(
            "the model needs one column named %s, and the file has %s; mend the header"
                .formatted(MessageText.quote(before.names().get(column)), found.size()));
      }
      features.add(found.getFirst());
    }
    List<Integer> label =
        before.label() == Columns.NO_LABEL ? List.of() : named(before.names().get(before.label()));
    log.fact("the columns were matched to the model's by name");
    return new Columns(
        count, names, label.size() == 1 ? label.getFirst() : Columns.NO_LABEL, features);
  }

  private static String fold(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
