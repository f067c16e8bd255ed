package org.blocktrack.cli.model;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.blocktrack.LossFunction;
import org.blocktrack.cli.report.Csv;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.fit.FittedModel;
import org.blocktrack.model.internal.fit.Scores;
import org.blocktrack.model.internal.rows.Label;
import org.blocktrack.model.internal.text.MessageText;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.databind.json.JsonMapper;

/**
 * A model's predictions for a data set, written as they are computed.
 *
 * @param scores whether to add each row's margins and, where the loss gives them, its probabilities
 */
public record Predictions(FittedModel model, Dataset data, boolean scores) {
  private static final JsonMapper JSON =
      JsonMapper.builder()
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
          .build();

  public void writeLines(Writer out) throws IOException {
    List<Label> names = classNames();
    List<String> texts = distinctTexts(names);
    List<String> cells = texts.stream().map(Predictions::cell).toList();
    if (scores) {
      out.write("prediction" + headings("margin", texts));
      out.write((hasProbabilities() ? headings("probability", texts) : "") + "\n");
    }
    // A skipped row keeps its line. Readers of CSV pass over a blank one, so its cell has quotes.
    int columns = !scores ? 0 : model.preprocessing().outputs() * (hasProbabilities() ? 2 : 1);
    String empty = "\"\"" + ",".repeat(columns) + "\n";
    long[] skipped = data.summary().skippedNumbers();
    for (int row = 0, passed = 0; row + passed < rows() + skipped.length; ) {
      if (passed < skipped.length && skipped[passed] == row + passed + 1) {
        out.write(empty);
        passed++;
        continue;
      }
      double[] margins = model.margins(data.samples(), row++);
      out.write(
          names.isEmpty()
              ? Double.toString(model.loss().mean(margins[0]))
              : cells.get(FittedModel.predictedClass(margins)));
      if (scores) {
        writeCells(out, margins);
      }
      if (scores && hasProbabilities()) {
        writeCells(out, FittedModel.probabilities(margins));
      }
      out.write('\n');
    }
    out.flush();
  }

  private String headings(String score, List<String> classes) {
    return isSoftmax()
        ? classes.stream().map(name -> "," + cell(score + "_" + name)).collect(Collectors.joining())
        : "," + score;
  }

  private static void writeCells(Writer out, double[] numbers) throws IOException {
    for (double number : numbers) {
      out.write("," + number);
    }
  }

  /** Labels that would print alike are written with escapes. */
  private static List<String> distinctTexts(List<Label> names) {
    Map<String, Long> counts =
        names.stream().collect(Collectors.groupingBy(Predictions::harmless, Collectors.counting()));
    return names.stream()
        .map(
            name ->
                counts.getOrDefault(harmless(name), 0L) > 1
                    ? JSON.writeValueAsString(name.text())
                    : harmless(name))
        .toList();
  }

  /** On one line, and nothing that a spreadsheet would run as a formula. */
  private static String harmless(Label label) {
    String text = MessageText.printable(label.toString());
    return label.isNumber() ? text : Csv.harmless(text);
  }

  private static String cell(String text) {
    return text.matches("(?s).*[\",;].*") ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }

  /** Writes the summary, with the predictions unless they go to a file. */
  public void writeJson(Writer out, boolean withRows) throws IOException {
    try (JsonGenerator json = JSON.createGenerator(out)) {
      json.writeStartObject();
      writeSummary(json);
      List<Label> names = classNames();
      if (withRows) {
        writeArray(json, "predictions", margins -> writePrediction(json, names, margins));
      }
      if (withRows && scores) {
        writeArray(json, "margins", margins -> writeScores(json, margins));
      }
      if (withRows && scores && hasProbabilities()) {
        writeArray(
            json,
            "probabilities",
            margins -> writeScores(json, FittedModel.probabilities(margins)));
      }
      json.writeEndObject();
    }
    out.write('\n');
    out.flush();
  }

  private void writeSummary(JsonGenerator json) {
    json.writeNumberProperty("rows", rows());
    json.writeNumberProperty("features", model.preprocessing().width());
    json.writeNumberProperty("skippedRows", data.summary().skippedRows());
    if (data.summary().skippedRows() > 0) {
      json.writePOJOProperty("skippedRowNumbers", data.summary().skippedNumbers());
    }
    if (model.preprocessing().hasOneHot()) {
      json.writeNumberProperty("unseenValues", data.summary().unseenValues());
    }
    if (isSoftmax()) {
      json.writeNumberProperty("classes", classNames().size());
      json.writePOJOProperty("classLabels", classNames().stream().map(Label::plain).toList());
    }
    if (data.labelled()) {
      new Scores(model, data)
          .byKey()
          .forEach((key, score) -> writeNumber(json.writeName(key), score));
    }
  }

  private void writeArray(JsonGenerator json, String key, Consumer<double[]> ofMargins) {
    json.writeArrayPropertyStart(key);
    for (int row = 0; row < rows(); row++) {
      ofMargins.accept(model.margins(data.samples(), row));
    }
    json.writeEndArray();
  }

  private void writePrediction(JsonGenerator json, List<Label> names, double[] margins) {
    if (names.isEmpty()) {
      writeNumber(json, model.loss().mean(margins[0]));
      return;
    }
    Label name = names.get(FittedModel.predictedClass(margins));
    if (name.isNumber()) {
      json.writeNumber(name.toString());
    } else {
      json.writeString(name.text());
    }
  }

  private static void writeScores(JsonGenerator json, double[] numbers) {
    if (numbers.length == 1) {
      writeNumber(json, numbers[0]);
    } else {
      json.writeStartArray();
      for (double number : numbers) {
        writeNumber(json, number);
      }
      json.writeEndArray();
    }
  }

  private static void writeNumber(JsonGenerator json, double number) {
    if (Double.isFinite(number)) {
      json.writeNumber(number);
    } else {
      json.writeNull();
    }
  }

  public String score() {
    return data.labelled()
        ? new Scores(model, data).describe()
        : "predicted " + MessageText.count(rows(), "row");
  }

  private int rows() {
    return data.samples().rows();
  }

  private List<Label> classNames() {
    return model.preprocessing().classNames();
  }

  private boolean isSoftmax() {
    return model.loss().labels() == LossFunction.Labels.CLASSES;
  }

  private boolean hasProbabilities() {
    return model.loss().givesProbabilities();
  }
}
