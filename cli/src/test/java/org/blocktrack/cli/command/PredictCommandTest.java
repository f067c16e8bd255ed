package org.blocktrack.cli.command;

import static org.blocktrack.cli.data.Fixtures.assertMentions;
import static org.blocktrack.cli.data.Fixtures.assertRefused;
import static org.blocktrack.cli.data.Fixtures.file;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.blocktrack.cli.Run;
import org.blocktrack.cli.model.ModelTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class PredictCommandTest {
  private static final String ROWS = "x,y,class\n4,30,yes\n0,10,yes\n2,25,no\n";

  @TempDir Path folder;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  private void predict(String model, Object... arguments) throws IOException {
    var command = new PredictCommand();
    new CommandLine(command)
        .setOut(new PrintWriter(out))
        .setErr(new PrintWriter(err))
        .parseArgs(
            Stream.concat(Stream.of(file(folder, model)), Stream.of(arguments))
                .map(String::valueOf)
                .toArray(String[]::new));
    assertEquals(0, command.call());
  }

  @Test
  void printsTheFilesOwnLabelsInAnyLocale() throws IOException {
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.GERMANY);
    try {
      predict(ModelTest.versionOne(), file(folder, ROWS));
    } finally {
      Locale.setDefault(before);
    }
    assertEquals("yes\nno\nno\n", out.toString());
    assertMentions("accuracy 66.67% (2 of 3)", err.toString().lines().toList());
  }

  @Test
  void printsOneJsonObject() throws IOException {
    predict(ModelTest.versionOne(), file(folder, ROWS), "--json", "--scores");
    JsonNode json = JsonMapper.shared().readTree(out.toString());
    assertEquals(2 / 3.0, json.get("accuracy").asDouble());
    assertEquals("[\"yes\",\"no\",\"no\"]", json.get("predictions").toString());
    assertEquals("[0.75,-0.25,0.0]", json.get("margins").toString());
    assertEquals(0.679178699175393, json.get("probabilities").get(0).asDouble(), 1e-15);
  }

  @Test
  void softmaxGivesEachClassItsMarginAndProbability() throws IOException {
    String model = ModelTest.stored("model-v2-softmax.json");
    Path rows = file(folder, "x,colour,class\n6,red,7\n2,blue,c\n0,teal,c\n");
    predict(model, rows, "--json", "--scores");
    JsonNode json = JsonMapper.shared().readTree(out.toString());
    assertEquals("[7,\"a,b\",\"c\"]", json.get("predictions").toString());
    assertEquals(json.get("predictions"), json.get("classLabels"));
    assertEquals(
        "[[2.0,0.0,-1.25],[0.0,2.0,0.25],[-1.0,0.0,1.25]]", json.get("margins").toString());
    double sum = Math.exp(2) + 1 + Math.exp(-1.25);
    assertEquals(1 / sum, json.get("probabilities").get(0).get(1).asDouble(), 1e-15);
    assertEquals(0.75, json.get("balancedAccuracy").asDouble());
    assertEquals(1, json.get("unseenValues").asInt());
    out.getBuffer().setLength(0);
    predict(model, rows, "--scores");
    List<String> lines = out.toString().lines().toList();
    assertEquals(
        "prediction,margin_7,\"margin_a,b\",margin_c,probability_7,\"probability_a,b\",probability_c",
        lines.get(0));
    assertTrue(lines.get(2).startsWith("\"a,b\",0.0,2.0,0.25,0.1033"), lines.get(2));
  }

  @Test
  void aRegressionIsScoredWithItsOwnLoss() throws IOException {
    predict(
        ModelTest.stored("model-v2-huber.json"), file(folder, "2.25 1:1\n-3.75 2:1\n"), "--json");
    JsonNode json = JsonMapper.shared().readTree(out.toString());
    assertEquals((0.25 * 0.25 / 2 + 0.5 * (2.75 - 0.25)) / 2, json.get("loss").asDouble());
    assertEquals(1 - (0.25 * 0.25 + 2.75 * 2.75) / 18, json.get("r2").asDouble(), 1e-15);
  }

  @Test
  void predictNeitherTakesNorAdvisesUsingWeights() throws IOException {
    Path model = file(folder, ModelTest.stored("model-v2-huber.json"));
    Path rows = file(folder, "1:-2 1:1\n");
    Run.of("predict", model, rows).assertRefused("add --ignore-weights if");
    Run.of("predict", model, rows, "--use-weights").assertRefused("Unknown option");
    Run.of("predict", model, rows, "--ignore-weights", "--unlabelled").assertRefused("not both");
  }

  @Test
  void unknownLabelsAreNotScored() throws IOException {
    predict(ModelTest.versionOne(), file(folder, ROWS.replace("yes", "Y")), "--json");
    assertFalse(JsonMapper.shared().readTree(out.toString()).has("accuracy"));
    assertMentions("has the label Y", err.toString().lines().toList());
  }

  @Test
  void anOutputFileDefusesFormulasAndNeverReplacesAnInput() throws IOException {
    String model = ModelTest.versionOne().replace("\"no\"", "\"=SUM(1,2)\"");
    Path data = file(folder, "2,25\n");
    Path output = folder.resolve("out.csv");
    predict(model, data, "--out", output, "--scores");
    assertEquals(
        "prediction,margin,probability\n\"'=SUM(1,2)\",0.0,0.5\n", Files.readString(output));
    assertRefused("also an input", () -> predict(model, data, "--out", data));
  }
}
