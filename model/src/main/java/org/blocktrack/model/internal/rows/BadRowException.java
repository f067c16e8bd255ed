package org.blocktrack.model.internal.rows;

import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A row that cannot be used. The reader has moved past it, so reading can go on. */
public final class BadRowException extends Exception {
  private static final long serialVersionUID = 1;

  private final @Nullable Gap gap;
  private final boolean onlyLabel;

  /**
   * A feature that the row lacks.
   *
   * @param column as the user counts it, or 0 if the format cannot drop one
   */
  public record Gap(String what, int column) implements Serializable {}

  public BadRowException(String problemAndMend) {
    this(problemAndMend, null, false);
  }

  private BadRowException(String problemAndMend, @Nullable Gap gap, boolean onlyLabel) {
    super(problemAndMend, null, false, false);
    this.gap = gap;
    this.onlyLabel = onlyLabel;
  }

  static BadRowException ofGap(String problemAndMend, String what, int column) {
    return new BadRowException(problemAndMend, new Gap(what, column), false);
  }

  /** A reader throws this last, so that the row can still be predicted. */
  public static BadRowException ofLabel(String problemAndMend) {
    return new BadRowException(problemAndMend, null, true);
  }

  public Optional<Gap> gap() {
    return Optional.ofNullable(gap);
  }

  /** Whether all the rest of the row has been read. */
  public boolean onlyLabel() {
    return onlyLabel;
  }
}
