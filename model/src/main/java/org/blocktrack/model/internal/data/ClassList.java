package org.blocktrack.model.internal.data;

import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import org.blocktrack.model.internal.rows.Label;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.ReadLog;

/** A class for each label, as softmax has them. The labels ascend. */
public record ClassList(List<Label> names) implements ClassLabels {
  public ClassList {
    names = List.copyOf(names);
    for (int k = 1; k < names.size(); k++) {
      if (names.get(k - 1).compareTo(names.get(k)) >= 0) {
        throw new IllegalArgumentException("the classes do not ascend");
      }
    }
  }

  static ClassList of(SortedMap<Label, Long> counts, String name, ReadLog log) {
    if (counts.size() < 2) {
      throw new BadInputException(
          "%s has only the label %s; include rows of another class, or choose another --label-column"
              .formatted(name, MessageText.list(counts.keySet())));
    }
    var doubts = new LabelDoubts(counts, name, log);
    doubts.warnOfSpellings();
    if (counts.size() > 2) {
      doubts.warnOfLoneTexts(List.copyOf(counts.keySet()));
    }
    doubts.warnOfMeasurements();
    log.fact(counts.size() + " classes, with their rows: " + doubts.listed());
    return new ClassList(List.copyOf(counts.keySet()));
  }

  @Override
  public List<Label> known() {
    return names;
  }

  /** Negative for a label that is not known. */
  @Override
  public double stored(Label label) {
    return Collections.binarySearch(names, label);
  }

  @Override
  public int classOf(double stored) {
    return (int) stored;
  }
}
