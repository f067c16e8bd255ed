package org.blocktrack.model.internal.fit;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.blocktrack.LossFunction;
import org.blocktrack.model.internal.data.ClassLabels;
import org.blocktrack.model.internal.data.ClassList;
import org.blocktrack.model.internal.data.LabelMapping;
import org.blocktrack.model.internal.data.OneHot;
import org.blocktrack.model.internal.data.Preprocessing;
import org.blocktrack.model.internal.data.Standardization;
import org.blocktrack.model.internal.rows.Columns;
import org.blocktrack.model.internal.rows.Label;
import org.blocktrack.model.internal.rows.Offset;
import org.blocktrack.model.internal.text.Limits;
import org.jspecify.annotations.Nullable;

/**
 * The keys of a model file, which must not change within a version. Those that release 1.0.0 lacks
 * are left out where they do not apply.
 */
record StoredModel(
    String format,
    int version,
    @JsonSetter(nulls = Nulls.FAIL) String loss,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Double huberDelta,
    @JsonProperty(required = true) double mu,
    @JsonProperty(required = true) int features,
    @JsonProperty(required = true) @Nullable Integer indexBase,
    @JsonProperty(required = true) @Nullable StoredColumns columns,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Integer weightColumn,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable StoredOffset offset,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<StoredOneHot> oneHot,
    @JsonProperty(required = true) @Nullable StoredLabels labels,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<String> classes,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<String> naValues,
    @JsonInclude(JsonInclude.Include.NON_NULL) double @Nullable [] fills,
    @JsonProperty(required = true) double scale,
    @JsonProperty(required = true) boolean intercept,
    @JsonProperty(required = true) double @Nullable [] means,
    @JsonProperty(required = true) double @Nullable [] deviations,
    @JsonInclude(JsonInclude.Include.NON_NULL) double @Nullable [] weights,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable SparseWeights sparseWeights) {
  static final String FORMAT = "blocktrack-model";

  record StoredOffset(
      @JsonProperty(required = true) int column, @JsonProperty(required = true) boolean exposure) {}

  record StoredColumns(
      @JsonProperty(required = true) int count,
      @JsonSetter(nulls = Nulls.FAIL) List<String> names,
      @JsonProperty(required = true) int label,
      @JsonSetter(nulls = Nulls.FAIL) List<Integer> features) {}

  record StoredOneHot(
      @JsonProperty(required = true) int column,
      @JsonSetter(nulls = Nulls.FAIL) List<String> values) {}

  record StoredLabels(
      @JsonSetter(nulls = Nulls.FAIL) List<String> positive,
      @JsonSetter(nulls = Nulls.FAIL) List<String> negative,
      @JsonProperty(required = true) boolean oneAgainstRest) {}

  /** Takes the lowest version that can express the model. */
  static StoredModel of(FittedModel model) {
    Preprocessing steps = model.preprocessing();
    LossFunction loss = model.loss();
    Columns columns = steps.columns();
    Standardization standardization = steps.standardization();
    boolean hasWeights = columns != null && columns.weight() != Columns.NO_WEIGHT;
    // Where columns have names, release 1.0.0 takes the weights' for a dropped one.
    boolean original =
        !steps.hasOneHot() && !(columns != null && hasWeights && columns.names().isEmpty());

    SparseWeights sparse = SparseWeights.ifFarSmaller(model.weights());
    boolean latest =
        sparse != null
            || steps.offset().exists()
            || steps.missingMarks() != null
            || steps.fills() != null
            || !steps.spellings().isEmpty();
    return new StoredModel(
        FORMAT,
        Math.max(ModelFile.firstVersionWith(loss), latest ? 3 : original ? 1 : 2),
        loss.id(),
        loss.delta().isPresent() ? loss.delta().getAsDouble() : null,
        model.mu(),
        steps.features(),
        steps.indexBase(),
        columns == null
            ? null
            : new StoredColumns(
                columns.count(), columns.names(), columns.label(), columns.features()),
        columns != null && hasWeights ? columns.weight() : null,
        steps.offset().exists()
            ? new StoredOffset(steps.offset().column(), steps.offset().exposure())
            : null,
        columns == null || columns.oneHot().isEmpty() ? null : stored(steps.oneHot(), columns),
        steps.labels() instanceof LabelMapping signs
            ? new StoredLabels(
                texts(signs.positive()), texts(signs.negative()), signs.oneAgainstRest())
            : null,
        steps.labels() instanceof ClassList list ? texts(list.names()) : null,
        steps.missingMarks(),
        steps.fills(),
        steps.scale(),
        steps.intercept(),
        standardization != null && standardization.centers() ? standardization.means() : null,
        standardization == null ? null : standardization.deviations(),
        sparse == null ? model.weights() : null,
        sparse);
  }

  private static List<StoredOneHot> stored(OneHot oneHot, Columns columns) {
    return IntStream.range(0, oneHot.columns())
        .mapToObj(k -> new StoredOneHot(columns.oneHot().get(k), oneHot.values().get(k)))
        .toList();
  }

  private static List<String> texts(List<Label> labels) {
    return labels.stream().map(Label::toString).toList();
  }

  /** Throws an IllegalArgumentException that says what does not fit. */
  FittedModel toModel() {
    List<StoredOneHot> encoded = Objects.requireNonNullElse(oneHot, List.of());
    require(features >= (encoded.isEmpty() ? 1 : 0) && features <= Limits.FEATURES, "features");
    require(indexBase == null || indexBase == 0 || indexBase == 1, "indexBase");
    require(Double.isFinite(scale) && Double.isFinite(1 / scale), "scale");
    require(columns == null ? encoded.isEmpty() : columns.features.size() == features, "columns");
    require(
        encoded.stream().allMatch(k -> Set.copyOf(k.values).size() == k.values.size()), "oneHot");
    require(
        fills == null
            || (fills.length == features && Arrays.stream(fills).allMatch(Double::isFinite)),
        "fills");
    require(offset == null || (columns != null && classes == null && offset.column >= 0), "offset");
    var steps =
        new Preprocessing(
            features,
            indexBase,
            columns == null ? null : toColumns(columns, encoded),
            new OneHot(encoded.stream().map(StoredOneHot::values).toList()),
            scale,
            toStandardization(),
            intercept,
            toLabels(),
            naValues,
            fills);
    return new FittedModel(toLoss(), mu, steps, toWeights(steps));
  }

  private double[] toWeights(Preprocessing steps) {
    require((weights == null) != (sparseWeights == null), "weights");
    double[] all =
        sparseWeights == null
            ? Objects.requireNonNull(weights)
            : sparseWeights.spread((long) steps.outputs() * steps.width());
    if (!Arrays.stream(all).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException("a weight is not finite");
    }
    return all;
  }

  private Columns toColumns(StoredColumns stored, List<StoredOneHot> encoded) {
    List<Integer> oneHotColumns = encoded.stream().map(StoredOneHot::column).toList();
    require(
        oneHotColumns.equals(oneHotColumns.stream().distinct().sorted().toList())
            && oneHotColumns.stream().noneMatch(stored.features::contains),
        "oneHot");
    return new Columns(
        stored.count,
        stored.names,
        stored.label,
        stored.features,
        oneHotColumns,
        Objects.requireNonNullElse(weightColumn, Columns.NO_WEIGHT),
        offset == null ? Offset.NONE : new Offset(offset.column, offset.exposure));
  }

  private LossFunction toLoss() {
    LossFunction kind =
        LossFunction.all().stream()
            .filter(each -> each.id().equalsIgnoreCase(loss))
            .findFirst()
            .orElseThrow(() -> new IllegalArgumentException("'loss' is not known"));
    if (kind.delta().isEmpty()) {
      return kind;
    }
    double delta = Objects.requireNonNullElse(huberDelta, 0.0);
    require(delta > 0 && Double.isFinite(delta), "huberDelta");
    return kind.withDelta(delta);
  }

  private @Nullable ClassLabels toLabels() {
    if (classes != null) {
      require(labels == null && classes.size() >= 2, "classes");
      return new ClassList(parsed(classes));
    }
    return labels == null
        ? null
        : new LabelMapping(parsed(labels.positive), parsed(labels.negative), labels.oneAgainstRest);
  }

  private List<Label> parsed(List<String> texts) {
    return texts.stream().map(version < 3 ? Label::parse : Label::parseExactly).toList();
  }

  private @Nullable Standardization toStandardization() {
    if (deviations == null) {
      require(means == null, "deviations");
      return null;
    }
    require(
        deviations.length == features
            && Arrays.stream(deviations).allMatch(value -> value > 0 && Double.isFinite(value)),
        "deviations");
    require(
        means == null
            || (means.length == features && Arrays.stream(means).allMatch(Double::isFinite)),
        "means");
    return new Standardization(means == null ? new double[0] : means, deviations);
  }

  private static void require(boolean valid, String key) {
    if (!valid) {
      throw new IllegalArgumentException("'" + key + "' is not valid");
    }
  }
}
