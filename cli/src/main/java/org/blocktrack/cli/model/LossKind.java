package org.blocktrack.cli.model;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.blocktrack.cli.data.TargetRun;

/** The losses that {@code --loss} and model files name. */
public enum LossKind {
  LOGISTIC(TargetRun.Labels.SIGNS),
  SQUARED(TargetRun.Labels.NUMBERS),
  SOFTMAX(TargetRun.Labels.CLASSES),
  HUBER(TargetRun.Labels.NUMBERS),
  SQUARED_HINGE(TargetRun.Labels.SIGNS);

  private final TargetRun.Labels labels;

  LossKind(TargetRun.Labels labels) {
    this.labels = labels;
  }

  public static Optional<LossKind> of(String id) {
    return Stream.of(values()).filter(kind -> kind.id().equalsIgnoreCase(id)).findFirst();
  }

  public String id() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public TargetRun.Labels labels() {
    return labels;
  }

  /** Whether it fits numbers, which may yet be the signs of two classes. */
  public boolean regresses() {
    return labels == TargetRun.Labels.NUMBERS;
  }

  public boolean givesProbabilities() {
    return this == LOGISTIC || this == SOFTMAX;
  }

  /** Whether release 1.0.0 had it, whose files and exports stay as they were. */
  boolean isOriginal() {
    return this == LOGISTIC || this == SQUARED;
  }
}
