package org.blocktrack.cli.model;

import java.io.IOException;
import java.io.Writer;
import java.util.Locale;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.blocktrack.cli.data.Dataset;
import org.blocktrack.cli.data.LabelMapping;
import org.blocktrack.cli.data.format.Label;
import org.blocktrack.cli.data.input.MessageText;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.databind.json.JsonMapper;

/**
 * A model's predictions for a data set, written as they are computed.
 *
 * @param scores whether to add each row's margin and, for a logistic model, its probability of +1
 */
public record Predictions(Model model, Dataset data, boolean scores) {
  private static final JsonMapper JSON =
      JsonMapper.builder()
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
          .build();

  public void writeLines(Writer out) throws IOException {
    LabelMapping labels = model.preprocessing().labels();
    String positive = labels == null ? "" : cell(labels, true);
    String negative = labels == null ? "" : cell(labels, false);
    if (scores) {
      out.write(hasProbabilities() ? "prediction,margin,probability\n" : "prediction,margin\n");
    }
    for (int row = 0; row < rows(); row++) {
      double margin = margin(row);
      out.write(labels == null ? Double.toString(margin) : margin > 0 ? positive : negative);
      if (scores) {
        out.write("," + margin + (hasProbabilities() ? "," + probability(margin) : ""));
      }
      out.write('\n');
    }
    out.flush();
  }

  /** A class's label as a CSV cell. Two labels that would print alike are written with escapes. */
  private static String cell(LabelMapping labels, boolean positive) {
    String text = harmless(labels.nameOf(positive));
    if (text.equals(harmless(labels.nameOf(!positive)))) {
      text = JSON.writeValueAsString(labels.nameOf(positive).text());
    }
    return text.matches("(?s).*[\",;].*") ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }

  /** On one line, and nothing that a spreadsheet would run as a formula. */
  private static String harmless(Label label) {
    String text = MessageText.printable(label.toString());
    return !label.isNumber() && text.matches("(?s)[-+=@].+") ? "'" + text : text;
  }

  /** Writes the summary, with the predictions unless they go to a file. */
  public void writeJson(Writer out, boolean withRows) throws IOException {
    try (JsonGenerator json = JSON.createGenerator(out)) {
      json.writeStartObject();
      json.writeNumberProperty("rows", rows());
      json.writeNumberProperty("features", model.preprocessing().width());
      json.writeNumberProperty("skippedRows", data.summary().skippedRows());
      if (data.labelled() && classifies()) {
        json.writeNumberProperty("accuracy", data.accuracy(model.weights()));
      } else if (data.labelled()) {
        json.writeNumberProperty("meanSquaredError", data.meanSquaredError(model.weights()));
      }
      if (withRows) {
        writeArray(json, "predictions", row -> writePrediction(json, margin(row)));
      }
      if (withRows && scores) {
        writeArray(json, "margins", row -> json.writeNumber(margin(row)));
      }
      if (withRows && scores && hasProbabilities()) {
        writeArray(json, "probabilities", row -> json.writeNumber(probability(margin(row))));
      }
      json.writeEndObject();
    }
    out.write('\n');
    out.flush();
  }

  private void writeArray(JsonGenerator json, String key, IntConsumer element) {
    json.writeArrayPropertyStart(key);
    IntStream.range(0, rows()).forEach(element);
    json.writeEndArray();
  }

  private void writePrediction(JsonGenerator json, double margin) {
    LabelMapping labels = model.preprocessing().labels();
    if (labels == null) {
      json.writeNumber(margin);
    } else if (labels.nameOf(margin > 0).isNumber()) {
      json.writeNumber(labels.nameOf(margin > 0).toString());
    } else {
      json.writeString(labels.nameOf(margin > 0).text());
    }
  }

  public String score() {
    if (!data.labelled()) {
      return "predicted " + MessageText.count(rows(), "row");
    }
    if (!classifies()) {
      return String.format(
          Locale.ROOT, "mean squared error %.6g", data.meanSquaredError(model.weights()));
    }
    long correct = data.correct(model.weights());
    return String.format(
        Locale.ROOT, "accuracy %.2f%% (%,d of %,d)", 100.0 * correct / rows(), correct, rows());
  }

  private int rows() {
    return data.samples().rows();
  }

  private double margin(int row) {
    return data.samples().margin(row, model.weights());
  }

  private boolean classifies() {
    return model.preprocessing().labels() != null;
  }

  private boolean hasProbabilities() {
    return model.loss().equals(Model.LOGISTIC);
  }

  private static double probability(double margin) {
    return 1 / (1 + Math.exp(-margin));
  }
}
