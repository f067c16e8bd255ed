package org.blocktrack.cli.data;

import org.blocktrack.cli.data.format.Columns;
import org.jspecify.annotations.Nullable;

/**
 * How a file's rows became samples: all that a model needs to read further files the same way.
 *
 * @param features the file's features, without the intercept
 * @param indexBase 0 or 1 for a LIBSVM file, else null
 * @param columns the roles of a table's columns, else null
 * @param intercept whether a last feature that is always 1 was added
 * @param labels null where labels are kept as numbers
 */
public record Preprocessing(
    int features,
    @Nullable Integer indexBase,
    @Nullable Columns columns,
    double scale,
    @Nullable Standardization standardization,
    boolean intercept,
    @Nullable LabelMapping labels) {

  /** The number of weights in a model. */
  public int width() {
    return features + (intercept ? 1 : 0);
  }

  boolean centers() {
    return standardization != null && standardization.centers();
  }

  /** The scale that is left to the kernel, so that values keep their narrow type. */
  double deferredScale() {
    return standardization == null ? scale : 1;
  }

  /** The stored value that the deferred scale turns into 1. */
  double storedIntercept() {
    return 1 / deferredScale();
  }
}
