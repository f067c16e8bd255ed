package org.blocktrack.cli.data.format;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.cli.data.input.MessageText;
import org.blocktrack.cli.data.input.ReadLog;

/** Gives the columns of one table their roles. */
final class ColumnChooser {
  private static final List<String> ROW_NUMBER_NAMES = List.of("", "id", "index", "unnamed: 0");

  private final Input input;
  private final int count;
  private final List<String> names;
  private final Map<String, List<Integer>> byName = new HashMap<>();
  private final ReadLog log;

  ColumnChooser(Input input, TableShape shape, ReadLog log) {
    this.input = input;
    this.log = log;
    count = shape.width();
    names = shape.names();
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
    if (columns.label() != Columns.NO_LABEL) {
      log.fact("the label is " + columns.describe(columns.label()));
    }
    return columns;
  }

  private Columns asChosen(ExpectedFeatures.Chosen chosen) {
    List<Integer> dropped = chosen.dropped().stream().map(name -> find("--drop", name)).toList();
    int label = count - 1;
    if (chosen.label() != null) {
      label = find("--label-column", chosen.label());
      if (dropped.contains(label)) {
        throw input.refuse("column " + (label + 1) + " is the label; take it out of --drop");
      }
    }
    while (dropped.contains(label)) {
      label--;
    }
    Columns columns = Columns.of(count, names, label, dropped);
    if (columns.features().isEmpty()) {
      throw input.refuse(
          "of its %s, none is left for the features; check --delimiter and --drop"
              .formatted(MessageText.count(count, "column")));
    }
    if (!names.isEmpty()
        && columns.features().getFirst() == 0
        && ROW_NUMBER_NAMES.contains(fold(names.getFirst()))) {
      log.warn(
          "%s: %s is used as a feature; if it only numbers the rows, add --drop 1"
              .formatted(input.name(), columns.describe(0)));
    }
    return columns;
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
    if (before != null && count == before.count()) {
      return new Columns(count, names, before.label(), before.features());
    }
    if (count == trained.features()) {
      return Columns.of(count, names, Columns.NO_LABEL, List.of());
    }
    if (before != null && count == before.count() - 1) {
      log.warn(input.name() + " has one column fewer than in training, taken to be the label");
      List<Integer> shifted =
          before.features().stream().map(k -> k > before.label() ? k - 1 : k).toList();
      return new Columns(count, names, Columns.NO_LABEL, shifted);
    }
    if (before == null && count == trained.features() + 1) {
      return Columns.of(count, names, count - 1, List.of());
    }
    throw input.refuse(
        "it has %s, but the model has %s; give the columns of the training file, with or without the label"
            .formatted(
                MessageText.count(count, "column"),
                MessageText.count(trained.features(), "feature")));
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
