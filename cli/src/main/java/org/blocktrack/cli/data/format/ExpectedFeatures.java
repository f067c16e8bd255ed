package org.blocktrack.cli.data.format;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What is known of a file's features before it is opened. */
public sealed interface ExpectedFeatures {
  /** A training file: the user's choice of columns, each a name or a number from 1. */
  record Chosen(@Nullable String label, List<String> dropped) implements ExpectedFeatures {}

  /**
   * A test file, which must have the training file's features.
   *
   * @param labels the classes that the model knows; none for a regression
   */
  record Trained(
      int features,
      @Nullable Columns columns,
      boolean sparse,
      Set<Label> labels,
      boolean needsLabels)
      implements ExpectedFeatures {}
}
