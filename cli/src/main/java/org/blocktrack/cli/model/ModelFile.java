package org.blocktrack.cli.model;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.blocktrack.cli.BadInputException;
import org.blocktrack.cli.data.LabelMapping;
import org.blocktrack.cli.data.MemoryCheck;
import org.blocktrack.cli.data.Preprocessing;
import org.blocktrack.cli.data.Standardization;
import org.blocktrack.cli.data.format.Columns;
import org.blocktrack.cli.data.format.Label;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.cli.data.input.Limits;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.json.JsonMapper;

/**
 * The model's JSON. The records here are the stored format, and must not change within a version.
 */
final class ModelFile {
  private static final String FORMAT = "blocktrack-model";
  private static final int VERSION = 1;
  private static final JsonMapper JSON =
      JsonMapper.builder()
          .enable(SerializationFeature.INDENT_OUTPUT)
          .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
          .changeDefaultNullHandling(_ -> JsonSetter.Value.construct(Nulls.DEFAULT, Nulls.FAIL))
          .build();

  record Stored(
      String format,
      int version,
      @JsonSetter(nulls = Nulls.FAIL) String loss,
      double mu,
      int features,
      @Nullable Integer indexBase,
      @Nullable StoredColumns columns,
      @Nullable StoredLabels labels,
      double scale,
      boolean intercept,
      double @Nullable [] means,
      double @Nullable [] deviations,
      @JsonSetter(nulls = Nulls.FAIL) double[] weights) {}

  record StoredColumns(
      int count,
      @JsonSetter(nulls = Nulls.FAIL) List<String> names,
      int label,
      @JsonSetter(nulls = Nulls.FAIL) List<Integer> features) {}

  record StoredLabels(
      @JsonSetter(nulls = Nulls.FAIL) List<String> positive,
      @JsonSetter(nulls = Nulls.FAIL) List<String> negative,
      boolean oneAgainstRest) {}

  private ModelFile() {}

  static void write(Model model, OutputStream out) throws IOException {
    Preprocessing steps = model.preprocessing();
    Columns columns = steps.columns();
    LabelMapping labels = steps.labels();
    Standardization standardization = steps.standardization();
    var stored =
        new Stored(
            FORMAT,
            VERSION,
            model.loss(),
            model.mu(),
            steps.features(),
            steps.indexBase(),
            columns == null
                ? null
                : new StoredColumns(
                    columns.count(), columns.names(), columns.label(), columns.features()),
            labels == null
                ? null
                : new StoredLabels(
                    texts(labels.positive()), texts(labels.negative()), labels.oneAgainstRest()),
            steps.scale(),
            steps.intercept(),
            standardization != null && standardization.centers() ? standardization.means() : null,
            standardization == null ? null : standardization.deviations(),
            model.weights());
    try {
      JSON.writeValue(out, stored);
    } catch (JacksonIOException e) {
      throw e.getCause();
    }
  }

  private static List<String> texts(List<Label> labels) {
    return labels.stream().map(Label::toString).toList();
  }

  static Model read(Path path) {
    try (Input input = Input.of(path)) {
      try {
        checkVersion(input);
        try (InputStream stream = input.open()) {
          return MemoryCheck.onHeap(
              input.name(), () -> toModel(JSON.readValue(stream, Stored.class)));
        }
      } catch (BadInputException e) {
        throw e;
      } catch (IOException e) {
        throw input.failure(e);
      } catch (JacksonException e) {
        throw damaged(input, "it is cut short, or a key is missing or has the wrong type");
      } catch (IllegalArgumentException e) {
        throw damaged(input, String.valueOf(e.getMessage()));
      }
    }
  }

  /** Looks at the format and version alone, since a later version may differ in all the rest. */
  private static void checkVersion(Input input) throws IOException {
    String format = "";
    int version = 0;
    try (JsonParser parser = JSON.createParser(input.open())) {
      parser.nextToken();
      while ((format.isEmpty() || version == 0) && parser.nextName() != null) {
        String key = parser.currentName();
        parser.nextToken();
        format = key.equals("format") ? parser.getValueAsString("") : format;
        version = key.equals("version") ? parser.getValueAsInt() : version;
        parser.skipChildren();
      }
    } catch (JacksonException e) {
      // What was read up to here decides.
    }
    if (!format.equals(FORMAT) || version < 1) {
      throw input.refuse(
          "this is not a Blocktrack model; give the file that fit --model wrote, and then the"
              + " data");
    }
    if (version > VERSION) {
      throw input.refuse(
          "the model has version %s, and this Blocktrack reads up to %s; upgrade it"
              .formatted(version, VERSION));
    }
  }

  private static BadInputException damaged(Input input, String reason) {
    return input.refuse("the model is damaged (" + reason + "); copy it again, or train again");
  }

  private static Model toModel(Stored stored) {
    int features = stored.features();
    StoredColumns columns = stored.columns();
    StoredLabels labels = stored.labels();
    Integer base = stored.indexBase();
    require(features >= 1 && features <= Limits.FEATURES, "features");
    require(base == null || base == 0 || base == 1, "indexBase");
    require(Double.isFinite(stored.scale()) && Double.isFinite(1 / stored.scale()), "scale");
    require(columns == null || columns.features().size() == features, "columns");
    var steps =
        new Preprocessing(
            features,
            base,
            columns == null
                ? null
                : new Columns(
                    columns.count(), columns.names(), columns.label(), columns.features()),
            stored.scale(),
            toStandardization(stored),
            stored.intercept(),
            labels == null
                ? null
                : new LabelMapping(
                    labels.positive().stream().map(Label::parse).toList(),
                    labels.negative().stream().map(Label::parse).toList(),
                    labels.oneAgainstRest()));
    return new Model(stored.loss(), stored.mu(), steps, stored.weights());
  }

  private static @Nullable Standardization toStandardization(Stored stored) {
    double[] means = stored.means();
    double[] deviations = stored.deviations();
    if (deviations == null) {
      require(means == null, "deviations");
      return null;
    }
    require(
        deviations.length == stored.features()
            && Arrays.stream(deviations).allMatch(value -> value > 0 && Double.isFinite(value)),
        "deviations");
    require(
        means == null
            || (means.length == stored.features()
                && Arrays.stream(means).allMatch(Double::isFinite)),
        "means");
    return new Standardization(means == null ? new double[0] : means, deviations);
  }

  private static void require(boolean valid, String key) {
    if (!valid) {
      throw new IllegalArgumentException("'" + key + "' is not valid");
    }
  }
}
