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
   * @param agreement turns this file's columns of text into those of all the ranks' files
   */
  record Chosen(
      @Nullable String label,
      List<String> dropped,
      @Nullable String weight,
      List<String> oneHot,
      @Nullable String offset,
      boolean exposure,
      UnaryOperator<List<Integer>> agreement)
      implements ExpectedFeatures {
    public Chosen(
        @Nullable String label,
        List<String> dropped,
        @Nullable String weight,
        List<String> oneHot) {
      this(label, dropped, weight, oneHot, null, false, own -> own);
    }

    public Chosen withOffset(@Nullable String column, boolean asExposure) {
      return new Chosen(label, dropped, weight, oneHot, column, asExposure, agreement);
    }

    public Chosen agreeing(UnaryOperator<List<Integer>> how) {
      return new Chosen(label, dropped, weight, oneHot, offset, exposure, how);
    }

    @Override
    public boolean hasOneHot() {
      return !oneHot.isEmpty();
    }

    @Override
    public boolean hasOffset() {
      return offset != null;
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
