package org.blocktrack.model.internal.data;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.blocktrack.model.internal.rows.Columns;
import org.blocktrack.model.internal.rows.Label;
import org.blocktrack.model.internal.rows.NonNumericCells;
import org.blocktrack.model.internal.rows.Offset;
import org.jspecify.annotations.Nullable;

/**
 * How a file's rows became samples: all that a model needs to read further files the same way.
 *
 * @param features the file's numeric features, which alone are scaled and standardized
 * @param indexBase 0 or 1 for a LIBSVM file, else null
 * @param columns the roles of a table's columns, else null
 * @param intercept whether a last feature that is always 1 was added
 * @param labels null where labels are kept as numbers
 * @param missingMarks the texts that mean missing, or null for the usual ones
 * @param fills what each missing feature becomes before it is scaled, or null to refuse its row
 */
public record Preprocessing(
    int features,
    @Nullable Integer indexBase,
    @Nullable Columns columns,
    OneHot oneHot,
    double scale,
    @Nullable Standardization standardization,
    boolean intercept,
    @Nullable ClassLabels labels,
    @Nullable List<String> missingMarks,
    double @Nullable [] fills) {

  Preprocessing with(@Nullable Standardization learned, double @Nullable [] learnedFills) {
    return new Preprocessing(
        features,
        indexBase,
        columns,
        oneHot,
        scale,
        learned,
        intercept,
        labels,
        missingMarks,
        learnedFills);
  }

  /** Whether it holds means or deviations, which would be others for other rows. */
  public boolean learnsFromRows() {
    return standardization != null || fills != null;
  }

  /** The features of a sample: the numeric ones, the one-hot ones and the intercept. */
  public int width() {
    return features + oneHot.features() + (intercept ? 1 : 0);
  }

  /** The weight vectors of a model, each as long as the width. */
  public int outputs() {
    return labels instanceof ClassList classes ? classes.names().size() : 1;
  }

  /** The label of each class; none for a regression. */
  public List<Label> classNames() {
    return labels == null ? List.of() : labels.names();
  }

  /** The labels and one-hot values that count as they are spelled, and not by their value. */
  public Set<String> spellings() {
    Stream<String> ofLabels =
        labels == null
            ? Stream.empty()
            : labels.known().stream().filter(Label::isSpelledNumber).map(Label::text);
    Stream<String> ofValues =
        oneHot.values().stream()
            .flatMap(List::stream)
            .filter(value -> !NonNumericCells.category(value).equals(value));
    return Stream.concat(ofLabels, ofValues).collect(Collectors.toSet());
  }

  /** A numeric feature as the samples hold it. */
  public double stored(int feature, double value) {
    return standardization == null
        ? value
        : (scale * value - standardization.mean(feature)) / standardization.deviations()[feature];
  }

  public boolean hasOneHot() {
    return oneHot.columns() > 0;
  }

  /** The most entries that a row gets beyond its numeric features. Each is 1. */
  int addedOnes() {
    return oneHot.columns() + (intercept ? 1 : 0);
  }

  public boolean centers() {
    return standardization != null && standardization.centers();
  }

  /** The scale that is left to the kernel, so that values keep their narrow type. */
  public double deferredScale() {
    return standardization == null ? scale : 1;
  }

  /** The stored value that the deferred scale turns into 1. */
  public double storedOne() {
    return 1 / deferredScale();
  }

  public Offset offset() {
    return columns == null ? Offset.NONE : columns.offset();
  }
}
