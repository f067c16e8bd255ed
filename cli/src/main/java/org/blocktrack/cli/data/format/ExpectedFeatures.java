package org.blocktrack.cli.data.format;

import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.blocktrack.model.internal.rows.Columns;
import org.blocktrack.model.internal.rows.Label;
import org.jspecify.annotations.Nullable;

/** What is known of a file's features before it is opened. */
public sealed interface ExpectedFeatures {
  /** Whether there are one-hot columns, so that a table may hold few numbers or none. */
  boolean hasOneHot();

  boolean hasOffset();

  /** The classes and values of a model that differ from another only in how a number is spelled. */
  default Set<String> spellings() {
    return Set.of();
  }

  /**
   * A training file: the user's choice of columns, each a name or a number from 1.
   *
   * @param oneHot may also hold {@code all}, for the columns of text
   * @param group the column that says whose a row is
   * @param agreement turns this file's columns of text into those of all the files, by name if they
   *     have one
   */
  record Chosen(
      @Nullable String label,
      List<String> dropped,
      @Nullable String weight,
      List<String> oneHot,
      @Nullable String offset,
      boolean exposure,
      @Nullable String group,
      UnaryOperator<List<String>> agreement)
      implements ExpectedFeatures {
    public Chosen(
        @Nullable String label,
        List<String> dropped,
        @Nullable String weight,
        List<String> oneHot) {
      this(label, dropped, weight, oneHot, null, false, null, own -> own);
    }

    public Chosen withOffset(@Nullable String column, boolean asExposure) {
      return new Chosen(label, dropped, weight, oneHot, column, asExposure, group, agreement);
    }

    public Chosen groupedBy(@Nullable String column) {
      return new Chosen(label, dropped, weight, oneHot, offset, exposure, column, agreement);
    }

    public Chosen agreeing(UnaryOperator<List<String>> how) {
      return new Chosen(label, dropped, weight, oneHot, offset, exposure, group, how);
    }

    @Override
    public boolean hasOneHot() {
      return !oneHot.isEmpty() || group != null;
    }

    @Override
    public boolean hasOffset() {
      return offset != null;
    }

    public boolean takesAllText() {
      return oneHot.stream().anyMatch(Chosen::meansAll);
    }

    static boolean meansAll(String name) {
      return name.strip().equalsIgnoreCase("all");
    }

    public boolean namesColumns() {
      return label != null || !dropped.isEmpty() || weight != null || offset != null || hasOneHot();
    }
  }

  /**
   * A test file, which must have the training file's features.
   *
   * @param features counting a one-hot column as one
   * @param labels the classes that the model knows; none for a regression
   */
  record Trained(
      int features,
      @Nullable Columns columns,
      boolean sparse,
      Set<Label> labels,
      Set<String> spellings,
      boolean needsLabels)
      implements ExpectedFeatures {
    @Override
    public boolean hasOneHot() {
      return columns != null && !columns.oneHot().isEmpty();
    }

    @Override
    public boolean hasOffset() {
      return columns != null && columns.offset().exists();
    }
  }
}
